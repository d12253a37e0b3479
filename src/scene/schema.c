#include "scene/schema.h"

#include <string.h>

#include "base/text/quote.h"
#include "scene/limits.h"
#include "scene/parse/keys.h"
#include "scene/parse/scalar.h"

typedef struct {
    Buffer *json;
    int depth;
    bool is_first; // nothing has been written in the innermost object or array
} SchemaWriter;

static void write_rule(SchemaWriter *writer, const Rule *rule);

// Starts a member of an object or, with no name, an item of an array.
static void start(SchemaWriter *writer, const char *name) {
    buffer_printf(writer->json, "%s\n%*s", writer->is_first ? "" : ",", 2 * writer->depth, "");
    if (name)
        buffer_printf(writer->json, "\"%s\": ", name);
    writer->is_first = false;
}

static void enter(SchemaWriter *writer, const char *name, char bracket) {
    start(writer, name);
    buffer_printf(writer->json, "%c", bracket);
    writer->depth++;
    writer->is_first = true;
}

static void leave(SchemaWriter *writer, char bracket) {
    buffer_printf(writer->json, "\n%*s%c", 2 * --writer->depth, "", bracket);
    writer->is_first = false;
}

static void put_json(SchemaWriter *writer, const char *name, const char *json) {
    start(writer, name);
    buffer_printf(writer->json, "%s", json);
}

static void put_text(SchemaWriter *writer, const char *name, const char *text) {
    start(writer, name);
    json_string(writer->json, text);
}

static void put_number(SchemaWriter *writer, const char *name, double number) {
    start(writer, name);
    json_number(writer->json, number);
}

static void write_number(SchemaWriter *writer, const NumberRange *range) {
    enter(writer, NULL, '{');
    put_text(writer, "type", range && range->whole ? "integer" : "number");
    if (range)
        put_number(writer, range->open_low ? "exclusiveMinimum" : "minimum", range->low);
    if (range && isfinite(range->high))
        put_number(writer, range->open_high ? "exclusiveMaximum" : "maximum", range->high);
    leave(writer, '}');
}

static void write_scalar(SchemaWriter *writer, const Rule *rule) {
    static const char *const patterns[] = {
        [SCALAR_EXPRESSION] = "^[-+*/^()<>=!&|?:,.\\sA-Za-z0-9_\u00A0-\u22C5]+$",
        [SCALAR_DURATION] = "^([\\d.]+ *[A-Za-z]+ *)+$|^\\d+(:[\\d.]+){1,2}$",
        [SCALAR_DEGREES] = "^[\\d.]+ *(\u00B0|deg|degrees)$",
        [SCALAR_RATIO] = "^\\d+ */ *\\d+$",
        [SCALAR_SIZE] = "^(\\d+ *[xX*\u00D7] *\\d+|\\d{3,4}[pP]|[458][kK]|[fFqQuU][hH][dD])$",
        [SCALAR_FLAG] = "^(yes|no|on|off)$",
        [SCALAR_COLOR] =
            "^(#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})|[A-Za-z]+(\\(.*\\))?)$"};
    const ScalarKind kind = rule->scalar;
    if (kind == SCALAR_EXPRESSION || kind == SCALAR_NUMBER || kind == SCALAR_RATIO ||
        kind == SCALAR_DURATION || kind == SCALAR_DEGREES)
        write_number(writer, rule->range);
    if (kind == SCALAR_FLAG)
        put_json(writer, NULL, "{\"type\": \"boolean\"}");
    if (kind == SCALAR_TEXT)
        put_json(writer, NULL, "{\"type\": [\"string\", \"number\", \"boolean\"]}");
    if (patterns[kind]) {
        enter(writer, NULL, '{');
        put_text(writer, "type", "string");
        put_text(writer, "pattern", patterns[kind]);
        leave(writer, '}');
    }
}

static void write_words(SchemaWriter *writer, const char *const *words) {
    enter(writer, NULL, '{');
    enter(writer, "enum", '[');
    for (; *words; words++)
        put_text(writer, NULL, *words);
    leave(writer, ']');
    leave(writer, '}');
}

static void put_rule(SchemaWriter *writer, const char *name, const Rule *rule) {
    enter(writer, name, '{');
    write_rule(writer, rule);
    leave(writer, '}');
}

static void write_list(SchemaWriter *writer, const Rule *rule, int most) {
    enter(writer, NULL, '{');
    put_text(writer, "type", "array");
    put_number(writer, "minItems", rule->least);
    put_number(writer, "maxItems", most);
    put_rule(writer, "items", rule->item);
    leave(writer, '}');
}

static void put_requirement(SchemaWriter *writer, const char *key) {
    start(writer, NULL);
    buffer_printf(writer->json, "{\"required\": [\"%.*s\"]}", (int)strcspn(key, ","), key);
}

static void write_needs(SchemaWriter *writer, const char *needs) {
    enter(writer, "anyOf", '[');
    for (const char *key = needs; key; key = strchr(key, ',') ? strchr(key, ',') + 1 : NULL)
        put_requirement(writer, key);
    leave(writer, ']');
}

// What must, and must not, be given with each key.
static void write_dependencies(SchemaWriter *writer, const Rule *keys) {
    enter(writer, "dependencies", '{');
    for (const Rule *key = keys; key->name; key++) {
        if (!key->needs && !key->excludes && !key->exclusive_group)
            continue;
        enter(writer, key->name, '{');
        if (key->needs)
            write_needs(writer, key->needs);
        enter(writer, "properties", '{');
        if (key->excludes)
            put_json(writer, key->excludes, "false");
        for (const Rule *other = keys; other->name; other++)
            if (rule_is_alternative(key, other))
                put_json(writer, other->name, "false");
        leave(writer, '}');
        leave(writer, '}');
    }
    leave(writer, '}');
}

static void write_keys(SchemaWriter *writer, const char *name, const Rule *keys) {
    bool has_choice = false;
    enter(writer, name, '{');
    put_text(writer, "type", "object");
    put_json(writer, "additionalProperties", "false");
    enter(writer, "properties", '{');
    for (const Rule *key = keys; key->name; key++)
        put_rule(writer, key->name, key);
    leave(writer, '}');
    enter(writer, "required", '[');
    for (const Rule *key = keys; key->name; key++) {
        has_choice = has_choice || (key->required && key->exclusive_group);
        if (key->required && !key->exclusive_group)
            put_text(writer, NULL, key->name);
    }
    leave(writer, ']');
    if (has_choice) {
        enter(writer, "anyOf", '[');
        for (const Rule *key = keys; key->name; key++)
            if (key->required && key->exclusive_group)
                put_requirement(writer, key->name);
        leave(writer, ']');
    }
    write_dependencies(writer, keys);
    leave(writer, '}');
}

static void write_values(SchemaWriter *writer, const Rule *rule) {
    enter(writer, NULL, '{');
    put_text(writer, "type", "object");
    put_number(writer, "maxProperties", rule->most);
    start(writer, "propertyNames");
    buffer_printf(writer->json, "{\"pattern\": \"^[A-Za-z_][A-Za-z0-9_]*$\", \"maxLength\": %d}",
                  SCENE_NAME_MAX);
    put_rule(writer, "additionalProperties", rule->values);
    leave(writer, '}');
}

static void write_default(SchemaWriter *writer, const Rule *rule) {
    double number;
    if (scalar_number(rule->fallback, &number))
        put_number(writer, "default", number);
    else
        (rule->scalar == SCALAR_FLAG ? put_json : put_text)(writer, "default", rule->fallback);
}

static void write_rule(SchemaWriter *writer, const Rule *rule) {
    if (rule->help)
        put_text(writer, "description", rule->help);
    if (rule->fallback && *rule->fallback)
        write_default(writer, rule);
    enter(writer, "anyOf", '[');
    if (rule->words)
        write_words(writer, rule->words);
    write_scalar(writer, rule);
    // A map may be a row, which may end with its weight.
    const bool is_map = rule->shorthand && rule_find(rule, "weight");
    const Rule *list = rule->shorthand ? rule_find(rule, rule->shorthand) : rule;
    if (list->item)
        write_list(writer, list, list->most + is_map);
    if (is_map)
        put_json(writer, NULL, "{\"type\": \"string\"}");
    if (rule->keys == SYSTEM_KEYS)
        put_json(writer, NULL, "{\"$ref\": \"#/definitions/system\"}");
    else if (rule->keys)
        write_keys(writer, NULL, rule->keys);
    if (rule->values)
        write_values(writer, rule);
    if ((rule->fallback && !*rule->fallback) || (rule->keys && rule->scalar == SCALAR_FLAG))
        put_json(writer, NULL, "{\"type\": \"null\"}");
    leave(writer, ']');
}

void schema_write(Buffer *json) {
    SchemaWriter writer = {json, 1, true};
    buffer_printf(json, "{");
    put_text(&writer, "$schema", "http://json-schema.org/draft-07/schema#");
    write_rule(&writer, &SCENE_RULE);
    enter(&writer, "definitions", '{');
    write_keys(&writer, "system", SYSTEM_KEYS);
    leave(&writer, '}');
    buffer_printf(json, "\n}\n");
}
