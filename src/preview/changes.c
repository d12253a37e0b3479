#include "preview/changes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text/quote.h"
#include "color/palette.h"
#include "ifs/fractal.h"
#include "scene/parse/keys.h"
#include "scene/parse/scalar.h"

static const char PARAM_PREFIX[] = "params.";

const char *changes_field_name(int index) {
    return index > FIELD_DENSITY
               ? NULL
               : rule_find(rule_find(&SCENE_RULE, "color"), "field")->words[index];
}

static bool copy_text(char *copy, size_t size, const char *text) {
    return *text && (size_t)snprintf(copy, size, "%s", text) < size;
}

static bool read_number(ChangedNumber *number, const char *text) {
    double value;
    return !text[strspn(text, "0123456789+-.eE")] && scalar_number(text, &value) &&
           isfinite(value) && copy_text(number->text, sizeof number->text, text);
}

static const char *find_choice(const char *(*name)(int index), const char *text) {
    int index = 0;
    while (name(index) && strcmp(name(index), text) != 0)
        index++;
    return name(index);
}

static bool add_param(Changes *changes, const char *name, const char *value) {
    ChangedParam *param = &changes->params[changes->param_count++];
    return !strchr(name, '\n') && copy_text(param->name, sizeof param->name, name) &&
           read_number(&param->value, value);
}

static bool add_change(Changes *changes, const char *key, const char *value) {
    if (strcmp(key, "field") == 0)
        return (changes->field = find_choice(changes_field_name, value));
    if (strcmp(key, "palette") == 0)
        return (changes->palette = find_choice(palette_stock_name, value));
    if (strcmp(key, "entry") == 0)
        return copy_text(changes->entry, sizeof changes->entry, value);
    ChangedNumber *number = strcmp(key, "x") == 0       ? &changes->x
                            : strcmp(key, "y") == 0     ? &changes->y
                            : strcmp(key, "width") == 0 ? &changes->width
                                                        : NULL;
    return number && read_number(number, value);
}

bool changes_add(Changes *changes, const char *key, const char *value, Error *error) {
    const bool is_param = strncmp(key, PARAM_PREFIX, strlen(PARAM_PREFIX)) == 0;
    if (is_param && changes->param_count == CHANGED_PARAMS_MAX)
        return error_input(error, "a preview can change at most %d parameters", CHANGED_PARAMS_MAX);
    return (is_param ? add_param(changes, key + strlen(PARAM_PREFIX), value)
                     : add_change(changes, key, value)) ||
           error_input(error, "a preview cannot set %.80s to '%.80s'", key, value);
}

static bool is_listed(const char *names, const char *name) {
    const size_t length = strlen(name);
    for (const char *at = names; *at; at = strchr(at, '\n') + 1)
        if (strncmp(at, name, length) == 0 && at[length] == '\n')
            return true;
    return false;
}

void changes_keep_params(Changes *changes, const char *names) {
    int kept = 0;
    for (int i = 0; i < changes->param_count; i++)
        if (is_listed(names, changes->params[i].name))
            changes->params[kept++] = changes->params[i];
    changes->param_count = kept;
}

static bool has_center(const Changes *changes) {
    return *changes->x.text && *changes->y.text;
}

// The scene may not have written `beat`. Another name could be taken for a key that names a file.
static bool needs_prefix(const char *name) {
    return strcmp(name, "beat") == 0 || rule_find(&SCENE_RULE, name);
}

void changes_write_settings(const Changes *changes, Buffer *settings) {
    for (int i = 0; i < changes->param_count; i++) {
        const ChangedParam *param = &changes->params[i];
        buffer_printf(settings, "%s%s=%s%c", needs_prefix(param->name) ? PARAM_PREFIX : "",
                      param->name, param->value.text, 0);
    }
    if (has_center(changes))
        buffer_printf(settings, "view.center=[%s, %s]%c", changes->x.text, changes->y.text, 0);
    if (*changes->width.text)
        buffer_printf(settings, "view.width=%s%c", changes->width.text, 0);
    if (changes->field)
        buffer_printf(settings, "color.field=%s%c", changes->field, 0);
    if (changes->palette)
        buffer_printf(settings, "color.palette=%s%c", changes->palette, 0);
}

static void write_key(Buffer *yaml, const char *key, const char *value) {
    if (value && *value)
        buffer_printf(yaml, "  %s: %s\n", key, value);
}

void changes_write_yaml(const Changes *changes, Buffer *yaml) {
    if (changes->param_count > 0)
        buffer_printf(yaml, "params:\n");
    for (int i = 0; i < changes->param_count; i++)
        write_key(yaml, changes->params[i].name, changes->params[i].value.text);
    if (*changes->entry) {
        buffer_printf(yaml, "system:\n  entry: ");
        json_string(yaml, changes->entry);
        buffer_printf(yaml, "\n");
    }
    if (has_center(changes) || *changes->width.text)
        buffer_printf(yaml, "view:\n");
    if (has_center(changes))
        buffer_printf(yaml, "  center: [%s, %s]\n", changes->x.text, changes->y.text);
    write_key(yaml, "width", changes->width.text);
    if (changes->field || changes->palette)
        buffer_printf(yaml, "color:\n");
    write_key(yaml, "field", changes->field);
    write_key(yaml, "palette", changes->palette);
}
