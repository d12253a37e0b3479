#include "scene/node.h"

#include <string.h>
#include <strings.h>

Node *node_create(Arena *arena, NodeKind kind, Location location, Error *error) {
    Node *node = arena_alloc(arena, 1, sizeof *node, error);
    if (node)
        *node = (Node){.kind = kind,
                       .key = "",
                       .text = "",
                       .location = location,
                       .key_place = location,
                       .word = -1,
                       .number = NAN};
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

Node *node_at(const Node *parent, int index) {
    Node *child = parent ? parent->first : NULL;
    while (child && index-- > 0)
        child = child->next;
    return child;
}

bool node_is_null(const Node *node) {
    return node->plain &&
           (!*node->text || strcmp(node->text, "~") == 0 || strcasecmp(node->text, "null") == 0);
}

double node_number(const Node *mapping, const char *key) {
    const Node *child = node_get(mapping, key);
    return child ? child->number : NAN;
}

Point node_point(const Node *node) {
    return node->kind == NODE_LIST ? (Point){node->first->number, node->last->number}
                                   : (Point){node->number, node->number};
}
