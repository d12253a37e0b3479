// Text that grows. Start from {0}; append freely; ask buffer_check() once, at the end.
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/error.h"

typedef struct {
    char *data; // terminated by a zero; NULL while empty
    size_t length, capacity;
    bool failed;
} Buffer;

void buffer_append(Buffer *buffer, const char *data, size_t length);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

// Appends a line for the user, after its location as an Error would have it.
void buffer_note(Buffer *buffer, Location location, const char *format, ...) PRINTF_LIKE(3);

// The contents, never NULL.
const char *buffer_text(const Buffer *buffer);

// Fails if any append ran out of memory.
bool buffer_check(const Buffer *buffer, Error *error);

void buffer_release(Buffer *buffer);

#endif
