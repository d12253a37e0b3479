#include "scene/parse/scalar.h"

#include <libavutil/avstring.h>
#include <stdio.h>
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
    text = text && av_stristart(text, separator, &text) ? read_whole(text, second) : NULL;
    return text && !*text;
}

bool scalar_ratio(const char *text, double *numerator, double *denominator) {
    if (read_pair(text, "/", numerator, denominator))
        return *numerator < 1e9 && *denominator < 1e9;
    *denominator = 1;
    return scalar_number(text, numerator);
}

// clang-format off
static const char *const SIZES[][2] = {
    {"240p", "426x240"}, {"360p", "640x360"}, {"480p", "854x480"}, {"540p", "960x540"},
    {"576p", "1024x576"}, {"720p", "1280x720"}, {"900p", "1600x900"}, {"1080p", "1920x1080"},
    {"1440p", "2560x1440"}, {"2160p", "3840x2160"}, {"2880p", "5120x2880"}, {"4320p", "7680x4320"},
    {"4k", "3840x2160"}, {"5k", "5120x2880"}, {"8k", "7680x4320"}, {"fhd", "1920x1080"},
    {"qhd", "2560x1440"}, {"uhd", "3840x2160"}};
// clang-format on

const char *scalar_size_name(int index) {
    return index < COUNT_OF(SIZES) ? SIZES[index][0] : NULL;
}

bool scalar_size(const char *text, double *width, double *height) {
    for (int i = 0; i < COUNT_OF(SIZES); i++)
        if (strcasecmp(text, SIZES[i][0]) == 0)
            text = SIZES[i][1];
    return read_pair(text, "x", width, height) || read_pair(text, "\u00D7", width, height) ||
           read_pair(text, "*", width, height);
}

// Reads digits with a point, and returns what follows them and any spaces; or NULL.
static const char *read_amount(const char *text, double *amount) {
    char digits[32];
    const size_t length = strspn(text, DIGITS ".");
    snprintf(digits, sizeof digits, "%.*s", (int)length, text);
    return length < sizeof digits && scalar_number(digits, amount)
               ? text + length + strspn(text + length, " ")
               : NULL;
}

static bool read_with_unit(const char *text, const char *units, double *amount) {
    const char *unit = read_amount(text, amount);
    return unit && av_match_name(unit, units);
}

bool scalar_frames(const char *text, double *frames) {
    return read_with_unit(text, "f,frame,frames", frames);
}

bool scalar_degrees(const char *text, double *degrees) {
    return scalar_number(text, degrees) || read_with_unit(text, "\u00B0,deg,degrees", degrees);
}

static bool read_clock(const char *text, double *seconds) {
    *seconds = 0;
    for (int place = 0; place < 3; place++) {
        double amount;
        text = read_amount(text, &amount);
        if (!text || (place > 0 && amount >= 60))
            return false;
        *seconds = *seconds * 60 + amount;
        if (*text != ':')
            return *text == '\0';
        text++;
    }
    return false;
}

bool scalar_duration(const char *text, double *seconds) {
    static const struct {
        const char *names;
        double milliseconds;
    } units[] = {{"h,hr,hour,hours", 3600000},
                 {"m,min,mins,minute,minutes", 60000},
                 {"s,sec,secs,second,seconds", 1000},
                 {"ms", 1}};
    if (scalar_number(text, seconds) || read_clock(text, seconds))
        return true;
    *seconds = 0;
    for (int i = 0; i < COUNT_OF(units) && *text; i++) {
        double amount;
        const char *unit = read_amount(text, &amount);
        if (!unit)
            return false;
        const size_t length = strspn(unit, LETTERS);
        char name[16];
        snprintf(name, sizeof name, "%.*s", (int)length, unit);
        if (av_match_name(name, units[i].names)) {
            *seconds += amount * units[i].milliseconds / 1000;
            text = unit + length + strspn(unit + length, " ");
        }
    }
    return *text == '\0';
}

bool scalar_flag(const char *text, bool *flag) {
    *flag = av_match_name(text, "true,yes,on");
    return *flag || av_match_name(text, "false,no,off");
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
