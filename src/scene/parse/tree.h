// From what the command line names to a scene's checked tree.
#ifndef SCENE_PARSE_TREE_H
#define SCENE_PARSE_TREE_H

#include "scene/parse/files.h"

// Reads the scene, or makes one for a collection, and applies --entry and the overrides.
Node *tree_load(Arena *arena, FileSet *files, const SceneSource *source, Error *error);

#endif
