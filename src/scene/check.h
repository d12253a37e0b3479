// Holds a scene's tree against the tables of keys.h.
#ifndef SCENE_CHECK_H
#define SCENE_CHECK_H

#include "scene/keys.h"

// Refuses whatever the tables do not allow. Adds defaults, writes out shorthands, and fills in each
// node's rule, word and number, so that readers of the tree need check nothing of this again.
bool check_scene(Arena *arena, Node *root, Error *error);

// Whether a checked node's number has to be computed.
bool check_is_expression(const Node *node);

#endif
