#include "scene/parse/node.h"

#include <string.h>

#include "scene/parse/css_color.h"
#include <strings.h>

Node node_blank(NodeKind kind, Location location) {
    return (Node){.kind = kind,
                  .key = "",
                  .text = "",
                  .location = location,
                  .key_location = location,
                  .word = -1,
                  .number = NAN};
}

Node *node_create(Arena *arena, NodeKind kind, Location location, Error *error) {
    Node *node = arena_alloc(arena, 1, sizeof *node, error);
    if (node)
        *node = node_blank(kind, location);
    return node;
}

void node_append(Node *parent, Node *child) {
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    child->next = NULL;
}

void node_replace(Node *parent, const Node *old, Node *fresh) {
    Node *child = parent->first;
    parent->first = parent->last = NULL;
    parent->count = 0;
    while (child) {
        Node *next = child->next, *kept = child == old ? fresh : child;
        if (kept)
            node_append(parent, kept);
        child = next;
    }
}

Node *node_add(Arena *arena, Node *mapping, const char *key, const char *text, Location location,
               Error *error) {
    Node *node = node_create(arena, NODE_SCALAR, location, error);
    if (!node)
        return NULL;
    node->key = key;
    node->text = text;
    node->plain = true;
    node_append(mapping, node);
    return node;
}

Node *node_get(const Node *parent, const char *key) {
    Node *child = parent && parent->kind == NODE_MAPPING ? parent->first : NULL;
    while (child && (*child->key != *key || strcmp(child->key, key) != 0))
        child = child->next;
    return child;
}

bool node_is_given(const Node *mapping, const char *key) {
    const Node *child = node_get(mapping, key);
    return child && !child->is_default;
}

bool node_is_null(const Node *node) {
    return node->plain &&
           (!*node->text || strcmp(node->text, "~") == 0 || strcasecmp(node->text, "null") == 0);
}

double node_value(const Node *node, const double *values) {
    return node->slot ? values[node->slot] : node->number;
}

double node_number(const Node *mapping, const char *key, const double *values) {
    const Node *child = node_get(mapping, key);
    return child ? node_value(child, values) : NAN;
}

Point node_point(const Node *node, const double *values) {
    const bool is_pair = node->kind == NODE_LIST;
    return (Point){node_value(is_pair ? node->first : node, values),
                   node_value(is_pair ? node->last : node, values)};
}

Color node_color(const Node *node, const double *values) {
    Color color = {0};
    if (node && node->kind == NODE_LIST)
        color = (Color){(float)node_value(node->first, values),
                        (float)node_value(node->first->next, values),
                        (float)node_value(node->last, values), 1};
    else if (node)
        css_color_parse(node->text, &color);
    return color;
}
