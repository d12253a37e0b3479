#include "scene/parse/override.h"

#include <libavutil/avstring.h>
#include <stdio.h>
#include <string.h>

#include "scene/parse/document.h"
#include "scene/parse/hint.h"
#include "scene/parse/keys.h"
#include "scene/parse/scalar.h"

typedef struct {
    Arena *arena;
    Location location;
    const char *value;
    char *path; // the part that is still to be followed
    Error *error;
} Override;

// Takes the next part of a.b.0.c or a.b[0].c; NULL at the end.
static const char *next_part(Override *override) {
    const char *part = strsep(&override->path, ".[]");
    if (override->path) {
        override->path += strspn(override->path, ".[]");
        if (!*override->path)
            override->path = NULL;
    }
    return part;
}

// Entries have names such as `a: b` and `[x]`, and in YAML a bare colour would be a comment.
static bool stays_text(const char *key, const char *value) {
    const size_t length = strlen(value);
    const bool quoted = length > 1 && strchr("'\"", *value) && value[length - 1] == *value;
    return *value == '#' || (!quoted && strcmp(key, "entry") == 0);
}

static Node *read_value(const Override *override, const char *key) {
    if (!stays_text(key, override->value))
        return document_parse(override->arena, override->value, override->location,
                              override->error);
    Node *node = node_create(override->arena, NODE_SCALAR, override->location, override->error);
    if (node)
        node->text = override->value;
    return node;
}

static void remove_alternatives(Node *mapping, const Rule *rule, const Rule *chosen) {
    for (const Rule *alternative = rule->keys; alternative && alternative->name; alternative++) {
        if (!rule_is_alternative(chosen, alternative) || !node_get(mapping, alternative->name))
            continue;
        node_replace(mapping, node_get(mapping, alternative->name), NULL);
        for (const Rule *other = rule->keys; other->name; other++)
            if (other->needs && av_match_name(alternative->name, other->needs))
                node_replace(mapping, node_get(mapping, other->name), NULL);
    }
}

static Node *find_item(const Override *override, const Node *list, const char *part) {
    double index;
    Node *item = scalar_number(part, &index) ? list->first : NULL;
    for (int i = 0; item; item = item->next, i++)
        if (i == index)
            return item;
    error_set(override->error, STATUS_BAD_INPUT, override->location,
              "there is no item '%.64s': the list has %d, counted from 0", part, list->count);
    return NULL;
}

static Node *find_key(const Override *override, Node *mapping, const Rule *rule, const char *part) {
    const Rule *inner = rule_find(rule, part);
    if (!inner) {
        rule_refuse_key(rule, *mapping->key ? mapping->key : "that item", part, override->location,
                        override->error);
        return NULL;
    }
    if (mapping->kind != NODE_MAPPING) {
        const Node old = *mapping;
        *mapping = node_blank(NODE_MAPPING, override->location);
        mapping->next = old.next;
        mapping->key = old.key;
        mapping->key_location = old.key_location;
    }
    remove_alternatives(mapping, rule, inner);
    Node *child = node_get(mapping, part);
    return child
               ? child
               : node_add(override->arena, mapping, part, "", override->location, override->error);
}

static bool descend(Override *override, Node *parent, const Rule *rule, const char *part) {
    if (!rule_expand_shorthand(rule, override->arena, parent, override->error))
        return false;
    const bool is_list = rule->item && (parent->kind == NODE_LIST || !rule_find(rule, part));
    if (is_list && parent->kind != NODE_LIST)
        return error_at(override->error, override->location,
                        "%s is not a list in this scene: set the whole of it", parent->key);
    Node *child =
        is_list ? find_item(override, parent, part) : find_key(override, parent, rule, part);
    if (!child)
        return false;
    const char *next = next_part(override);
    if (next)
        return descend(override, child, is_list ? rule->item : rule_find(rule, part), next);
    Node *value = read_value(override, child->key);
    if (!value)
        return false;
    value->key = child->key;
    node_replace(parent, child, node_is_null(value) ? NULL : value);
    return true;
}

static bool refuse_name(const Override *override, const Node *params, const char *name) {
    Hint hint = {.wrong = name};
    for (const Node *param = params ? params->first : NULL; param; param = param->next)
        hint_consider(&hint, param->key);
    for (const Rule *section = SCENE_RULE.keys; section->name; section++) {
        if (section->keys && rule_find(section, name))
            return error_at(override->error, override->location,
                            "the scene has no parameter '%s'; did you mean '%s.%s'?", name,
                            section->name, name);
        if (override->path)
            hint_consider(&hint, section->name);
    }
    for (const Rule *section = SCENE_RULE.keys; section->name && !hint_is_close(&hint); section++)
        if (rule_synonym(section, name))
            return error_at(override->error, override->location,
                            "the scene has no parameter '%s'; did you mean '%s.%s'?", name,
                            section->name, rule_synonym(section, name));
    error_set(override->error, STATUS_BAD_INPUT, override->location,
              "the scene has no parameter%s '%.64s'", override->path ? " or key" : "", name);
    return hint_append(&hint, override->error);
}

bool override_apply(Arena *arena, Node *root, const char *text, Error *error) {
    char label[128];
    snprintf(label, sizeof label, "--set %.100s%s", text, strlen(text) > 100 ? "..." : "");
    const size_t length = strcspn(text, "=");
    Override override = {.arena = arena, .error = error};
    override.location.file = arena_text(arena, label, strlen(label), error);
    override.path = arena_text(arena, text, strlen(text), error);
    if (!override.location.file || !override.path)
        return false;
    if (!text[length] || length == 0)
        return error_at(error, override.location, "write NAME=VALUE, as in video.frames=50");
    override.path[length] = '\0';
    override.value = override.path + length + 1;
    if (!override.value[strspn(override.value, " ")])
        return error_at(error, override.location, "the value is missing");
    if (root->kind != NODE_MAPPING)
        return true; // check_scene() has more to say of that

    const char *name = next_part(&override);
    Node *params = node_get(root, "params");
    if (node_get(params, name) && !(override.path && rule_find(&SCENE_RULE, name)))
        return descend(&override, params, rule_find(&SCENE_RULE, "params"), name);
    if (!rule_find(&SCENE_RULE, name))
        return refuse_name(&override, params, name);
    return descend(&override, root, &SCENE_RULE, name);
}
