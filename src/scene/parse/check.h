// Holds a scene's tree against the tables of keys.h.
#ifndef SCENE_PARSE_CHECK_H
#define SCENE_PARSE_CHECK_H

#include "scene/parse/keys.h"

// Refuses whatever the tables do not allow. Adds defaults, writes out shorthands, and fills in each
// node's rule, word and number, so that readers of the tree need check nothing of this again.
bool check_scene(Arena *arena, Node *root, Error *error);

#endif
