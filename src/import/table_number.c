#include "import/table_number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "import/scan.h"

enum { GROUP = 3, LENGTH_MAX = 60 };

// The cell, if `decimal` is its decimal mark; the other mark or a space may then group thousands.
static TableNumber read_as(const char *text, char decimal) {
    const char marks[] = {decimal == ',' ? '.' : ',', ' ', '\'', '\0'};
    TableNumber number = {0};
    if (strlen(text) > LENGTH_MAX)
        return number;
    char *out = number.text;
    if (*text == '-')
        *out++ = '-';
    text += *text == '-' || *text == '+';
    size_t digits = strspn(text, SCAN_DIGITS);
    const bool may_group = digits >= 1 && digits <= GROUP && *text != '0';
    for (size_t run = digits;; run = GROUP, text++) {
        out = mempcpy(out, text, run);
        text += run;
        if (!may_group || !*text || !strchr(marks, *text) || strspn(text + 1, SCAN_DIGITS) != GROUP)
            break;
    }
    if (*text == decimal) {
        const size_t run = strspn(++text, SCAN_DIGITS);
        *out++ = '.';
        out = mempcpy(out, text, run);
        text += run;
        digits += run;
    }
    const char *power =
        *text == 'e' || *text == 'E' ? text + 1 + (text[1] == '-' || text[1] == '+') : NULL;
    if (power && *power && !power[strspn(power, SCAN_DIGITS)])
        memcpy(out, text, strlen(text) + 1);
    else if (strcmp(text + strspn(text, " "), "%") == 0)
        snprintf(number.text, sizeof number.text, "%.15g", strtod(number.text, NULL) / 100);
    else if (*text)
        digits = 0;
    return digits > 0 ? number : (TableNumber){0};
}

void table_number_survey(DecimalMarks *marks, const char *text) {
    if (!strpbrk(text, ".,"))
        return;
    const bool by_point = *read_as(text, '.').text, by_comma = *read_as(text, ',').text;
    marks->has_points |= by_point && !by_comma;
    marks->has_commas |= by_comma && !by_point;
}

// With nothing to go by, a point is a decimal point; and so is a comma where semicolons are used,
// since that is why they are.
bool table_number_read(const char *text, DecimalMarks marks, Location location, TableNumber *number,
                       Error *error) {
    const TableNumber by_point = read_as(text, '.'), by_comma = read_as(text, ',');
    const bool has_comma = strchr(text, ',');
    *number = *by_point.text ? by_point : by_comma;
    if (!*by_point.text || !*by_comma.text || strcmp(by_point.text, by_comma.text) == 0)
        return true;
    if (!marks.has_commas && (marks.has_points || !has_comma))
        return true;
    *number = by_comma;
    if (has_comma && !marks.has_points && (marks.has_commas || marks.has_semicolons))
        return true;
    return error_at(error, location,
                    "'%s' could be %s or %s, and the table does not say which; save it with no "
                    "thousands separators, and with decimal points",
                    text, by_point.text, by_comma.text);
}
