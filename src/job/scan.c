#include "job/scan.h"

bool scan_number(const char **text, int *number) {
    const char *digit = *text;
    int value = 0;
    for (; *digit >= '0' && *digit <= '9'; digit++) {
        if (value > 99999999)
            return false;
        value = 10 * value + (*digit - '0');
    }
    if (digit == *text)
        return false;
    *number = value;
    *text = digit;
    return true;
}

bool scan_pair(const char **text, char separator, int *first, int *second) {
    if (!scan_number(text, first) || **text != separator)
        return false;
    ++*text;
    return scan_number(text, second);
}
