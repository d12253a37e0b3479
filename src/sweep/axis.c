#include "sweep/axis.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/digits.h"
#include "base/text/text.h"

enum { IN_NAME_MAX = 80 };

// Whatever could leave the folder, hide the file, pass for an option or number a sequence is
// replaced. A long value is cut between characters.
static void append_in_name(Buffer *name, const char *text) {
    Buffer printable = {0};
    text_append_printable(&printable, text);
    text = buffer_text(&printable);
    const bool negative = text[0] == '-' && text[1] && strchr(".0123456789", text[1]);
    for (size_t i = 0; text[i] && (i < IN_NAME_MAX || (text[i] & 0xC0) == 0x80); i++) {
        const bool unsafe =
            strchr("/\\%\t\n", text[i]) || (i == 0 && !negative && strchr(".-", text[i]));
        buffer_append(name, unsafe ? "_" : text + i, 1);
    }
    if (name->length == 0)
        buffer_printf(name, "_");
    name->failed |= printable.failed;
    buffer_release(&printable);
}

static bool has_in_name(const SweepAxis *axis, const char *in_name) {
    for (int i = 0; i < axis->count; i++)
        if (strcmp(axis->values[i].in_name, in_name) == 0)
            return true;
    return false;
}

static bool too_many(const SweepAxis *axis, Error *error) {
    return error_input(error, "--vary %s: too many values; a sweep may have %d combinations",
                       axis->name, SWEEP_COMBINATIONS_MAX);
}

bool axis_add_value(SweepAxis *axis, const char *text, size_t length, Error *error) {
    if (axis->count == SWEEP_COMBINATIONS_MAX)
        return too_many(axis, error);
    const size_t start = strlen(axis->name) + 1;
    Buffer override = {0}, in_name = {0};
    buffer_printf(&override, "%s=%.*s", axis->name, (int)length, text);
    if (!override.failed)
        append_in_name(&in_name, override.data + start);
    // Nobody chose the names in a collection for this sweep, so those that clash are told apart.
    if (axis->every_entry && has_in_name(axis, buffer_text(&in_name)))
        buffer_printf(&in_name, "~%d", axis->count + 1);
    if (buffer_check(&override, error) && buffer_check(&in_name, error) &&
        memory_reserve(&axis->values, &axis->capacity, (size_t)axis->count + 1,
                       sizeof *axis->values, error)) {
        axis->values[axis->count++] =
            (AxisValue){override.data, override.data + start,
                        override.data + (axis->is_entry ? start : 0), in_name.data};
        return true;
    }
    buffer_release(&override);
    buffer_release(&in_name);
    return false;
}

static bool add_every_entry(SweepAxis *axis, const Collection *collection, Error *error) {
    for (int i = 0; i < collection->count; i++)
        if (!axis_add_value(axis, collection->entries[i].key, strlen(collection->entries[i].key),
                            error))
            return false;
    return true;
}

// Digits beyond those of the ends are rounding error, which would make 0.1 read 0.0999999999999999.
static bool add_number(SweepAxis *axis, double value, double scale, Error *error) {
    const double digits = value == 0 ? 0 : 15 - floor(log10(scale)) + floor(log10(fabs(value)));
    char text[40] = "0";
    if (digits >= 1)
        snprintf(text, sizeof text, "%.*g", (int)fmin(digits, 15), value);
    return axis_add_value(axis, text, strlen(text), error);
}

static bool read_end(const char **text, double *value) {
    char *end;
    *value = strtod(*text, &end);
    if (end == *text || *end != ':' || !isfinite(*value))
        return false;
    *text = end + 1;
    return true;
}

static bool add_range(SweepAxis *axis, const char *text, Error *error) {
    const char *rest = text;
    double from, to;
    int count;
    if (!read_end(&rest, &from) || !read_end(&rest, &to) || !digits_read_all(rest, &count) ||
        count < 1)
        return error_input(error,
                           "--vary %s=%.200s: a range is FROM:TO:COUNT, with a whole COUNT from 1 "
                           "to %d, such as 1:2:5",
                           axis->name, text, SWEEP_COMBINATIONS_MAX);
    if (count > SWEEP_COMBINATIONS_MAX)
        return too_many(axis, error);
    for (int i = 0; i < count; i++) {
        const double share = count > 1 ? (double)i / (count - 1) : 0;
        const double value = from * (1 - share) + to * share;
        const bool end = i == 0 || i == count - 1;
        if (!add_number(axis, value, end ? fabs(value) : fmax(fabs(from), fabs(to)), error))
            return false;
    }
    return true;
}

static const char *skip_quoted(const char *text) {
    const char *close = *text == '"' || *text == '\'' ? strchr(text + 1, *text) : NULL;
    return close ? close + 1 : text;
}

// Where the value that starts at `text` ends. An entry's name may have brackets that do not match.
static const char *value_end(const SweepAxis *axis, const char *text) {
    int depth = 0;
    for (text = skip_quoted(text); *text && (*text != ',' || depth > 0); text++)
        if (!axis->is_entry)
            depth += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
    return text;
}

static bool add_list(SweepAxis *axis, const char *text, Error *error) {
    for (;;) {
        text += strspn(text, " ");
        const char *end = value_end(axis, text);
        size_t length = (size_t)(end - text);
        while (length > 0 && text[length - 1] == ' ')
            length--;
        if (length == 0)
            return error_input(error, "--vary %s: value %d is empty", axis->name, axis->count + 1);
        // Other values are YAML, and keep their quotes.
        const size_t quote = axis->is_entry && skip_quoted(text) == text + length;
        if (!axis_add_value(axis, text + quote, length - 2 * quote, error))
            return false;
        if (*end == '\0')
            return true;
        text = end + 1;
    }
}

bool axis_parse(SweepAxis *axis, const char *text, const Collection *collection, Error *error) {
    const size_t length = strcspn(text, "=");
    const char *values = text + length + (text[length] == '=');
    axis->name = strndup(text, length);
    if (!axis->name)
        return error_failed(error, "out of memory");
    axis->is_entry = strcmp(axis->name, "entry") == 0 && collection;
    axis->every_entry = axis->is_entry && strcmp(values, "*") == 0;
    if (axis->every_entry)
        return add_every_entry(axis, collection, error);
    if (strcmp(values, "*") == 0)
        return error_input(error,
                           "--vary %s=*: * stands for every entry of an .ifs or .flame "
                           "file, as in: sweep FILE.ifs --vary entry='*'",
                           axis->name);
    const bool numeric = values[strspn(values, "0123456789+-.,eE: ")] == '\0';
    const char *rest = values;
    double from;
    if (!axis->is_entry && strchr(values, ':') && (numeric || read_end(&rest, &from)))
        return add_range(axis, values, error);
    return add_list(axis, values, error);
}

void axis_release(SweepAxis *axis) {
    for (int i = 0; i < axis->count; i++) {
        free(axis->values[i].override);
        free(axis->values[i].in_name);
    }
    free(axis->values);
    free(axis->name);
    *axis = (SweepAxis){0};
}
