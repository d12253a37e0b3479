// A scene as a tree of values, each of which knows where it was written.
#ifndef SCENE_PARSE_NODE_H
#define SCENE_PARSE_NODE_H

#include "base/color.h"
#include "ifs/affine.h"
#include "scene/parse/arena.h"

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAPPING } NodeKind;

typedef struct Node Node;
typedef struct Rule Rule;

struct Node {
    NodeKind kind;
    int count; // of children
    Node *first, *last, *next;
    const char *key;  // in its mapping. Once checked, an item of a list has the list's
    const char *text; // of a scalar; otherwise ""
    Location location, key_location;
    bool plain; // a scalar without quotes

    // Filled in by check_scene().
    int word;        // which of its rule's words it is; or -1
    bool is_default; // the scene left it out
    const Rule *rule;
    double number; // NAN unless it is written out in digits

    int slot; // of an expression, from evaluator_create(): its index among a frame's values; or 0
};

Node node_blank(NodeKind kind, Location location);
Node *node_create(Arena *arena, NodeKind kind, Location location, Error *error);

void node_append(Node *parent, Node *child);

// Puts `fresh` in the place of the child `old`, or just removes that if `fresh` is NULL.
void node_replace(Node *parent, const Node *old, Node *fresh);

// Appends a plain scalar, which borrows `key` and `text`.
Node *node_add(Arena *arena, Node *mapping, const char *key, const char *text, Location location,
               Error *error);

// The child with this key. NULL if there is none, or `parent` is NULL.
Node *node_get(const Node *parent, const char *key);

// Whether a checked mapping was written with this key.
bool node_is_given(const Node *mapping, const char *key);

// Whether YAML would call it null: nothing at all, `~` or `null`.
bool node_is_null(const Node *node);

// These read an expression's number from a frame's `values`, which may be NULL for a key that takes
// no expression. A word gives NAN, and so does a child that is missing.
double node_value(const Node *node, const double *values);
double node_number(const Node *mapping, const char *key, const double *values);

// A pair [x, y]. A scalar gives its number twice.
Point node_point(const Node *node, const double *values);

// A list [r, g, b], or as CSS writes one. A node that is missing is transparent.
Color node_color(const Node *node, const double *values);

#endif
