// flam3's palettes.xml, in which each numbered palette is 256 colours of eight hexadecimal digits.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "import/gradient.h"
#include "import/scan.h"

enum { COLORS = 256, DIGITS = 8 };

bool gradient_extract_flam3(const char *text, int number, Buffer *map) {
    static const char data[] = "data=\"";
    char opening[48];
    snprintf(opening, sizeof opening, "<palette number=\"%d\"", number);
    const char *at = strstr(text, opening);
    at = at ? strstr(at, data) : NULL;
    if (!at)
        return false;
    at += strlen(data);
    for (int i = 0; i < COLORS; i++, at += DIGITS) {
        at += strspn(at, SCAN_SPACE);
        if (strspn(at, SCAN_DIGITS "abcdefABCDEF") < DIGITS)
            return false;
        char digits[DIGITS + 1] = "";
        memcpy(digits, at, DIGITS);
        const unsigned long bits = strtoul(digits, NULL, 16);
        buffer_printf(map, "%lu %lu %lu\n", bits >> 16 & 255, bits >> 8 & 255, bits & 255);
    }
    return true;
}
