// From arithmetic as people type it to what muparser reads.
#ifndef SCENE_EXPR_NOTATION_H
#define SCENE_EXPR_NOTATION_H

#include "base/buffer.h"

// The postfix operator that turns degrees to radians.
#define NOTATION_RADIANS "$"

// Start from {0}.
typedef struct {
    Buffer text;
    int *columns; // for each byte, and the end: how many characters were typed before it
} PlainText;

// Spells out signs such as the en dash and pi, and leaves unknown ones. A degree sign converts to
// radians within sin, cos and tan, and is dropped elsewhere. An equation may have a lone =.
bool notation_spell(const char *typed, bool is_equation, PlainText *plain, Error *error);
void notation_release(PlainText *plain);

// Appends well-formed plain text, with a < b < c as two comparisons. An equation becomes the
// difference of its sides. False if that would be too long.
bool notation_expand(const char *plain, bool is_equation, Buffer *expanded);

#endif
