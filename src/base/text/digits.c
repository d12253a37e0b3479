#include "base/text/digits.h"

#include <ctype.h>

bool digits_read(const char **text, int *number) {
    const char *digit = *text;
    int value = 0;
    for (; isdigit((unsigned char)*digit); digit++) {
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

bool digits_read_pair(const char **text, char separator, int *first, int *second) {
    if (!digits_read(text, first) || **text != separator)
        return false;
    ++*text;
    return digits_read(text, second);
}

bool digits_read_all(const char *text, int *number) {
    return digits_read(&text, number) && *text == '\0';
}
