#include "scene/override.h"

#include <stdio.h>
#include <string.h>

#include "scene/document.h"
#include "scene/hint.h"
#include "scene/keys.h"
#include "scene/scalar.h"

typedef struct {
    Arena *arena;
    Location location;
    const char *value;
    char *path; // the part that is still to be followed
    Error *error;
} Setting;

// Takes the next part of a.b.0.c or a.b[0].c; NULL at the end.
static const char *next_part(Setting *setting) {
    const char *part = strsep(&setting->path, ".[]");
    if (setting->path) {
        setting->path += strspn(setting->path, ".[]");
        if (!*setting->path)
            setting->path = NULL;
    }
    return part;
}

// Entries have names such as `a: b` and `[x]`, and in YAML a bare colour would be a comment.
static bool stays_text(const char *key, const char *value) {
    const size_t length = strlen(value);
    const bool quoted = length > 1 && strchr("'\"", *value) && value[length - 1] == *value;
    return *value == '#' || (!quoted && strcmp(key, "entry") == 0);
}

static Node *read_value(const Setting *setting, const char *key) {
    if (!stays_text(key, setting->value))
        return document_parse(setting->arena, setting->value, setting->location, setting->error);
    Node *node = node_create(setting->arena, NODE_SCALAR, setting->location, setting->error);
    if (node)
        node->text = setting->value;
    return node;
}

static void displace_rivals(Node *mapping, const Rule *rule, const Rule *winner) {
    for (const Rule *rival = rule->keys; rival && rival->name; rival++) {
        if (!rule_rivals(winner, rival) || !node_get(mapping, rival->name))
            continue;
        node_replace(mapping, node_get(mapping, rival->name), NULL);
        for (const Rule *other = rule->keys; other->name; other++)
            if (other->needs && strcmp(other->needs, rival->name) == 0)
                node_replace(mapping, node_get(mapping, other->name), NULL);
    }
}

static bool assign(const Setting *setting, Node *parent, const Node *old) {
    Node *value = read_value(setting, old->key);
    if (!value)
        return false;
    value->key = old->key;
    node_replace(parent, old, node_is_null(value) ? NULL : value);
    return true;
}

static Node *find_item(const Setting *setting, const Node *list, const char *part) {
    double index;
    if (scalar_number(part, &index) && index >= 0 && index < list->count && index == floor(index))
        return node_at(list, (int)index);
    error_set(setting->error, STATUS_BAD_INPUT, setting->location,
              "there is no item '%.64s': the list has %d, counted from 0", part, list->count);
    return NULL;
}

static Node *find_key(const Setting *setting, Node *mapping, const Rule *rule, const char *part) {
    const Rule *inner = rule_find(rule, part);
    if (!inner) {
        rule_refuse_key(rule, *mapping->key ? mapping->key : "that item", part, setting->location,
                        setting->error);
        return NULL;
    }
    if (mapping->kind != NODE_MAPPING)
        *mapping = (Node){.kind = NODE_MAPPING,
                          .next = mapping->next,
                          .key = mapping->key,
                          .text = "",
                          .location = setting->location,
                          .key_place = mapping->key_place,
                          .word = -1,
                          .number = NAN};
    displace_rivals(mapping, rule, inner);
    Node *child = node_get(mapping, part);
    return child ? child
                 : node_add(setting->arena, mapping, part, "", setting->location, setting->error);
}

static bool descend(Setting *setting, Node *parent, const Rule *rule, const char *part) {
    if (!rule_write_out(rule, setting->arena, parent, setting->error))
        return false;
    const bool is_list = rule->item && (parent->kind == NODE_LIST || !rule_find(rule, part));
    if (is_list && parent->kind != NODE_LIST)
        return error_at(setting->error, setting->location,
                        "%s is not a list in this scene: set the whole of it", parent->key);
    Node *child =
        is_list ? find_item(setting, parent, part) : find_key(setting, parent, rule, part);
    if (!child)
        return false;
    const char *next = next_part(setting);
    return next ? descend(setting, child, is_list ? rule->item : rule_find(rule, part), next)
                : assign(setting, parent, child);
}

static bool refuse_name(const Setting *setting, const Node *params, const char *name) {
    Hint hint = {.wrong = name};
    for (const Node *param = params ? params->first : NULL; param; param = param->next)
        hint_consider(&hint, param->key);
    for (const Rule *section = SCENE_RULE.keys; section->name; section++) {
        if (section->keys && rule_find(section, name))
            return error_at(setting->error, setting->location,
                            "the scene has no parameter '%s'; did you mean '%s.%s'?", name,
                            section->name, name);
        if (setting->path)
            hint_consider(&hint, section->name);
    }
    error_set(setting->error, STATUS_BAD_INPUT, setting->location,
              "the scene has no parameter%s '%.64s'", setting->path ? " or key" : "", name);
    return hint_append(&hint, setting->error);
}

bool override_apply(Arena *arena, Node *root, const char *text, Error *error) {
    char label[128];
    snprintf(label, sizeof label, "--set %.100s%s", text, strlen(text) > 100 ? "..." : "");
    const size_t length = strcspn(text, "=");
    Setting setting = {.arena = arena, .error = error};
    setting.location.file = arena_text(arena, label, strlen(label), error);
    setting.path = arena_text(arena, text, strlen(text), error);
    if (!setting.location.file || !setting.path)
        return false;
    if (!text[length] || length == 0)
        return error_at(error, setting.location, "write NAME=VALUE, as in video.frames=50");
    setting.path[length] = '\0';
    setting.value = setting.path + length + 1;
    if (!setting.value[strspn(setting.value, " ")])
        return error_at(error, setting.location, "the value is missing");
    if (root->kind != NODE_MAPPING)
        return true; // check_scene() has more to say of that

    const char *name = next_part(&setting);
    Node *params = node_get(root, "params");
    if (node_get(params, name) && !(setting.path && rule_find(&SCENE_RULE, name)))
        return descend(&setting, params, rule_find(&SCENE_RULE, "params"), name);
    if (!rule_find(&SCENE_RULE, name))
        return refuse_name(&setting, params, name);
    return descend(&setting, root, &SCENE_RULE, name);
}
