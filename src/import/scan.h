// A cursor over decoded text that knows its line and column.
#ifndef IMPORT_SCAN_H
#define IMPORT_SCAN_H

#include "base/error.h"

// What is left to read lies from `at` to `end`, within zero-terminated text.
typedef struct {
    const char *at, *end;
    Location location; // of `at`
} Scan;

Scan scan_start(const char *text, const char *name);

static inline bool scan_done(const Scan *scan) {
    return scan->at == scan->end;
}

// Passes all before `stop`, and returns that.
Scan scan_take(Scan *scan, const char *stop);

// Passes all before the first of the characters `stops`, and returns that.
Scan scan_until(Scan *scan, const char *stops);

// Passes a line, and returns it without its end.
Scan scan_line(Scan *scan);

// Passes any of these characters.
void scan_skip(Scan *scan, const char *characters);

// Passes `prefix` if it comes next, in any letter case.
bool scan_accept(Scan *scan, const char *prefix);

// Passes a finite decimal number if one comes next.
bool scan_number(Scan *scan, double *value);

// Reads all that is left as numbers between white space, and returns how many there are; -1 if
// there is anything else, or more than `capacity`.
int scan_numbers(Scan scan, double *values, int capacity);

// Without white space at either end.
Scan scan_trimmed(Scan scan);

// The length to give to "%.*s" to quote it in a message.
int scan_quoted_length(Scan scan);

#define SCAN_SPACE " \t\n\v\f"
#define SCAN_DIGITS "0123456789"

#endif
