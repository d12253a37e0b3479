// Whole numbers in options and records.
#ifndef BASE_TEXT_DIGITS_H
#define BASE_TEXT_DIGITS_H

#include <stdbool.h>

// Each reads plain digits, up to 999,999,999, and moves `*text` past what it has read.
bool digits_read(const char **text, int *number);

// Two numbers with one character between them, as in 1280x720.
bool digits_read_pair(const char **text, char separator, int *first, int *second);

// Whether the text is one such number, and nothing more.
bool digits_read_all(const char *text, int *number);

#endif
