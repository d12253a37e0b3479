#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 2, 0))) static void append(Error *error, const char *format,
                                                         va_list arguments) {
    const size_t used = strlen(error->message);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
}

void error_append(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

void error_set(Error *error, int status, Location location, const char *format, ...) {
    error->status = status;
    error->message[0] = '\0';
    if (location.file && location.line > 0)
        error_append(error, "%s:%d:%d: ", location.file, location.line,
                     location.column > 0 ? location.column : 1);
    else if (location.file)
        error_append(error, "%s: ", location.file);
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}
