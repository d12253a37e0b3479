// Errors travel up in an Error, which is filled once, where the cause is known.
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

// The program's exit statuses. A signal's number is added to STATUS_SIGNAL.
enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2, STATUS_SIGNAL = 128 };

typedef struct {
    int status;
    char message[1024];
} Error;

// Where a value was written. Line and column count from 1; 0 means unknown. `file` is borrowed.
typedef struct {
    const char *file;
    int line, column;
} Location;

#define NO_LOCATION ((Location){0})

void error_set(Error *error, int status, Location location, const char *format, ...) PRINTF_LIKE(4);

// Adds to the end of the message.
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

static inline bool error_false(void) {
    return false;
}

// Each yields false, for `return error_input(...)`. As macros, they let the analyser see that.
#define error_failed(error, ...)                                                                   \
    (error_set(error, STATUS_FAILED, NO_LOCATION, __VA_ARGS__), error_false())
#define error_input(error, ...)                                                                    \
    (error_set(error, STATUS_BAD_INPUT, NO_LOCATION, __VA_ARGS__), error_false())
#define error_at(error, location, ...)                                                             \
    (error_set(error, STATUS_BAD_INPUT, location, __VA_ARGS__), error_false())

#endif
