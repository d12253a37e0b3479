// Single characters in UTF-8.
#ifndef BASE_TEXT_UTF8_H
#define BASE_TEXT_UTF8_H

#include <stdint.h>

#include "base/buffer.h"

enum { UTF8_REPLACEMENT = 0xFFFD };

// Reads the character that starts `bytes` and returns its size; 0 if it is not well formed.
int utf8_read(const char *bytes, size_t length, uint32_t *code);

// Reads and passes a character of zero-terminated text. A stray byte gives UTF8_REPLACEMENT.
uint32_t utf8_next(const char **text);

void utf8_append(Buffer *buffer, uint32_t code);

// Whether it is a control character, breaks a line, or changes the direction of writing.
bool utf8_is_control(uint32_t code);

#endif
