// Inside [ ] and { }, YAML splits a value at every comma. These tell when that was not meant.
#ifndef SCENE_PARSE_COMMA_H
#define SCENE_PARSE_COMMA_H

#include "scene/parse/node.h"

// Refuses a list or mapping in which a comma has split an expression, as in [min(a, b), 0].
bool comma_check(const Node *node, Error *error);

// Adds to the message about a node of the wrong form, if a decimal comma may be the cause.
void comma_explain(const Node *node, Error *error);

// The same for a key that is not allowed, as the 5 of {scale: 0,5}; otherwise "".
const char *comma_key_advice(const Node *child);

// Whether `text` has a comma between two digits, at `at`.
bool comma_is_decimal(const char *text, const char *at);

// Puts together again each rgb(1, 2, 3) among a node's children that YAML has split at its commas.
bool comma_rejoin_colors(Arena *arena, Node *node, Error *error);

#endif
