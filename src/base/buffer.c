#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

void buffer_append(Buffer *buffer, const char *data, size_t length) {
    Error ignored;
    if (!memory_reserve(&buffer->data, &buffer->capacity, buffer->length + length + 1, 1,
                        &ignored)) {
        buffer->failed = true;
        return;
    }
    memcpy(buffer->data + buffer->length, data, length);
    buffer->length += length;
    buffer->data[buffer->length] = '\0';
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text;
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        buffer->failed = true;
        return;
    }
    buffer_append(buffer, text, (size_t)length);
    free(text);
}

void buffer_note(Buffer *buffer, Location location, const char *format, ...) {
    Error place, note;
    error_set(&place, STATUS_OK, location, "%s", "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    buffer_printf(buffer, "%s%s\n", place.message, note.message);
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->data ? buffer->data : "";
}

bool buffer_check(const Buffer *buffer, Error *error) {
    return !buffer->failed || error_failed(error, "out of memory");
}

void buffer_release(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}
