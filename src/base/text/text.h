// The one reader for all text input.
#ifndef BASE_TEXT_TEXT_H
#define BASE_TEXT_TEXT_H

#include "base/buffer.h"

enum { TEXT_SIZE_LIMIT = 64 << 20 }; // bytes in a file

// Appends `bytes` as clean UTF-8 with LF line ends. Byte-order marks, UTF-16, Windows-1252, CRLF,
// CR, Ctrl-Z, a Unicode minus and no-break spaces all give what a clean file would.
bool text_decode(const char *bytes, size_t length, const char *name, Buffer *text, Error *error);

// Reads and decodes a file. A missing, unreadable or oversized file is bad input.
bool text_read(const char *path, Buffer *text, Error *error);

// Whether decoded text looks like Cyrillic, Chinese, Japanese or Korean read as Windows-1252.
bool text_looks_misread(const char *text);

// Appends `text` with all that could steer a terminal made harmless.
void text_append_printable(Buffer *buffer, const char *text);

// Likewise, but it keeps the line breaks. Each line gets `indent` before it, and a break after.
void text_append_lines(Buffer *buffer, const char *indent, const char *text);

// Edit distance, ignoring case, for offering the nearest known name. Swapping two neighbours
// counts 1. Only the first 64 bytes of each name are compared.
int text_distance(const char *a, const char *b);

#endif
