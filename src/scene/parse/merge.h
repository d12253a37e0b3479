// YAML's merge keys.
#ifndef SCENE_PARSE_MERGE_H
#define SCENE_PARSE_MERGE_H

#include "scene/parse/node.h"

// Replaces each `<<` of a mapping by the keys that it names and the mapping lacks.
bool merge_keys(Node *mapping, Error *error);

#endif
