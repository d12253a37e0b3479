#include "import/scan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_QUOTE = 40 };

static bool is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

static const char *span(const char *at, const char *end, const char *set, bool inside) {
    while (at < end && (strchr(set, *at) != NULL) == inside)
        at++;
    return at;
}

Scan scan_start(const char *text, const char *name) {
    return (Scan){text, text + strlen(text), {name, 1, 1}};
}

Scan scan_take(Scan *scan, const char *stop) {
    const Scan taken = {scan->at, stop, scan->location};
    for (; scan->at < stop; scan->at++) {
        if (*scan->at == '\n')
            scan->location = (Location){scan->location.file, scan->location.line + 1, 1};
        else if (!is_continuation(*scan->at))
            scan->location.column++;
    }
    return taken;
}

Scan scan_until(Scan *scan, const char *stops) {
    return scan_take(scan, span(scan->at, scan->end, stops, false));
}

Scan scan_line(Scan *scan) {
    const Scan line = scan_until(scan, "\n");
    scan_accept(scan, "\n");
    return line;
}

void scan_skip(Scan *scan, const char *characters) {
    scan_take(scan, span(scan->at, scan->end, characters, true));
}

bool scan_accept(Scan *scan, const char *prefix) {
    const size_t length = strlen(prefix);
    if ((size_t)(scan->end - scan->at) < length || strncasecmp(scan->at, prefix, length) != 0)
        return false;
    scan_take(scan, scan->at + length);
    return true;
}

bool scan_number(Scan *scan, double *value) {
    // A copy keeps strtod from reading past the end, and from reading "0x10" or "nan".
    char digits[400];
    const char *limit =
        scan->end - scan->at < (ptrdiff_t)sizeof digits ? scan->end : scan->at + sizeof digits - 1;
    const size_t length = (size_t)(span(scan->at, limit, SCAN_DIGITS "+-.eE", true) - scan->at);
    memcpy(digits, scan->at, length);
    digits[length] = '\0';
    char *stop;
    *value = strtod(digits, &stop);
    if (stop == digits || !isfinite(*value))
        return false;
    scan_take(scan, scan->at + (stop - digits));
    return true;
}

int scan_numbers(Scan scan, double *values, int capacity) {
    for (int count = 0;; count++) {
        scan_skip(&scan, SCAN_SPACE);
        if (scan_done(&scan))
            return count;
        Scan word = scan_until(&scan, SCAN_SPACE);
        if (count == capacity || !scan_number(&word, &values[count]) || !scan_done(&word))
            return -1;
    }
}

Scan scan_trimmed(Scan scan) {
    scan_skip(&scan, SCAN_SPACE);
    while (scan.end > scan.at && strchr(SCAN_SPACE, scan.end[-1]))
        scan.end--;
    return scan;
}

int scan_quoted_length(Scan scan) {
    if (scan.end - scan.at <= LONGEST_QUOTE)
        return (int)(scan.end - scan.at);
    int length = LONGEST_QUOTE;
    while (length > 0 && is_continuation(scan.at[length]))
        length--;
    return length;
}
