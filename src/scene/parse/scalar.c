#include "scene/parse/scalar.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

bool scalar_number(const char *text, double *number) {
    if (text[strspn(text, DIGITS "+-.eE")])
        return false;
    char *end;
    *number = strtod(text, &end);
    return end > text && !*end;
}

// Returns what follows the digits and any spaces around them, or NULL if there are none.
static const char *read_whole(const char *text, double *number) {
    text += strspn(text, " ");
    const char *end = text + strspn(text, DIGITS);
    if (end == text)
        return NULL;
    for (*number = 0; text < end; text++)
        *number = *number * 10 + (*text - '0');
    return end + strspn(end, " ");
}

static bool read_pair(const char *text, const char *separator, double *first, double *second) {
    text = read_whole(text, first);
    if (!text || strncasecmp(text, separator, strlen(separator)) != 0)
        return false;
    text = read_whole(text + strlen(separator), second);
    return text && !*text;
}

bool scalar_ratio(const char *text, double *numerator, double *denominator) {
    if (read_pair(text, "/", numerator, denominator))
        return *numerator < 1e9 && *denominator < 1e9;
    *denominator = 1;
    return scalar_number(text, numerator);
}

bool scalar_size(const char *text, double *width, double *height) {
    static const char *const named[][2] = {
        {"720p", "1280x720"}, {"1080p", "1920x1080"}, {"4k", "3840x2160"}};
    for (int i = 0; i < COUNT_OF(named); i++)
        if (strcasecmp(text, named[i][0]) == 0)
            text = named[i][1];
    return read_pair(text, "x", width, height) || read_pair(text, "\u00D7", width, height);
}

bool scalar_flag(const char *text, bool *flag) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (int i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *flag = i % 2;
            return true;
        }
    }
    return false;
}

bool scalar_color(const char *text, Color *color) {
    const size_t digits = *text == '#' ? strspn(text + 1, DIGITS "abcdefABCDEF") : 0;
    if ((digits != 3 && digits != 6 && digits != 8) || text[1 + digits])
        return false;
    unsigned long bits = strtoul(text + 1, NULL, 16);
    const int width = digits == 3 ? 4 : 8;
    const unsigned long full = (1UL << width) - 1;
    if (digits != 8)
        bits = bits << width | full;
    float channels[4];
    for (int i = 3; i >= 0; i--, bits >>= width)
        channels[i] = (float)(bits & full) / (float)full;
    *color = (Color){channels[0], channels[1], channels[2], channels[3]};
    return true;
}

size_t scalar_name_length(const char *text) {
    return *text && strchr(LETTERS, *text) ? strspn(text, LETTERS DIGITS) : 0;
}

static bool is_within(double value, const NumberRange *range) {
    return (range->open_low ? value > range->low : value >= range->low) &&
           (range->open_high ? value < range->high : value <= range->high) &&
           (!range->whole || value == floor(value));
}

bool scalar_check_number(const Node *node, double number, Error *error) {
    const NumberRange *range = node->rule->range;
    if (!isfinite(number))
        return error_at(error, node->location, "%s is not finite: %.100s gives %s", node->key,
                        node->text, isnan(number) ? "NaN" : "infinity");
    if (!range || is_within(number, range))
        return true;
    error_set(error, STATUS_BAD_INPUT, node->location, "%s is %.10g, but must be %s%s %.10g",
              node->key, number, range->whole ? "a whole number, " : "",
              range->open_low ? "above" : "at least", range->low);
    if (isfinite(range->high))
        error_append(error, " and %s %.10g", range->open_high ? "below" : "at most", range->high);
    return false;
}
