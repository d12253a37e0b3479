#include "sweep/name_format.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/digits.h"

enum { DIGITS_MAX = 17, WIDTH_MAX = 32 };

// Outside these, a number is shorter with an exponent.
static const double PLAIN_MIN = 1e-4, PLAIN_MAX = 1e15;

typedef struct {
    char text[400];
} NumberText;

// A zero that was rounded from below keeps no sign.
static NumberText print(NameFormat format, double value) {
    NumberText number;
    if (format.kind == 'e')
        snprintf(number.text, sizeof number.text, "%0*.*e", format.width, format.precision, value);
    else if (format.kind == 'g')
        snprintf(number.text, sizeof number.text, "%0*.*g", format.width, format.precision, value);
    else
        snprintf(number.text, sizeof number.text, "%0*.*f", format.width, format.precision, value);
    return *number.text == '-' && strtod(number.text, NULL) == 0 ? print(format, 0) : number;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// Whether the rounded values are all different, and each within a twentieth of the largest.
static bool tells_apart(NameFormat format, const double *sorted, int count, double largest) {
    double last = NAN;
    for (int i = 0; i < count; i++) {
        const NumberText number = print(format, sorted[i]);
        const double rounded = strtod(number.text, NULL);
        if ((rounded == last && sorted[i] != sorted[i - 1]) ||
            fabs(rounded - sorted[i]) > largest / 20)
            return false;
        last = rounded;
    }
    return true;
}

static NameFormat shortest(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, compare);
    const double largest = fmax(fabs(values[0]), fabs(values[count - 1]));
    const bool plain = largest == 0 || (largest >= PLAIN_MIN && largest < PLAIN_MAX);
    for (NameFormat format = {'f', 0, 0}; plain && format.precision < DIGITS_MAX;
         format.precision++)
        if (tells_apart(format, values, count, largest))
            return format;
    NameFormat format = {'g', 0, 1};
    while (format.precision < DIGITS_MAX && !tells_apart(format, values, count, largest))
        format.precision++;
    return format;
}

static bool read_printf(const char *text, size_t length, NameFormat *format) {
    const char *end = text + length;
    *format = (NameFormat){.precision = -1};
    digits_read(&text, &format->width);
    if (*text == '.' && (text++, !digits_read(&text, &format->precision)))
        return false;
    format->kind = *text;
    const bool whole = format->kind == 'd';
    if (text + 1 != end || !strchr("fegd", *text) || (whole && format->precision >= 0))
        return false;
    if (format->precision < 0)
        format->precision = whole ? 0 : 6;
    return format->width <= WIDTH_MAX && format->precision <= DIGITS_MAX;
}

static bool read_values(const SweepAxis *axis, bool whole, double *values, Error *error) {
    for (int i = 0; i < axis->count; i++) {
        const char *text = axis->values[i].text;
        char *end;
        values[i] = strtod(text, &end);
        if (end == text || *end || !isfinite(values[i]) || (whole && values[i] != round(values[i])))
            return error_input(error, "{%s:...} is a format for %snumbers, and '%.200s' is not one",
                               axis->name, whole ? "whole " : "", text);
    }
    return true;
}

bool name_format_parse(const char *text, size_t length, const SweepAxis *axis, NameFormat *format,
                       Error *error) {
    const bool is_short = length == strlen("short") && strncmp(text, "short", length) == 0;
    if (!is_short && !read_printf(text, length, format))
        return error_input(error, "{%s:%.*s}: a format is short, or one such as .2f, .3g or 03d",
                           axis->name, (int)length, text);
    double *values = memory_alloc((size_t)axis->count, sizeof *values, error);
    const bool ok = values && read_values(axis, !is_short && format->kind == 'd', values, error);
    if (ok && is_short)
        *format = shortest(values, axis->count);
    free(values);
    return ok;
}

void name_format_append(NameFormat format, const AxisValue *value, Buffer *name) {
    const NumberText number = print(format, strtod(value->text, NULL));
    buffer_printf(name, "%s", number.text);
}
