// From what the command line names to a scene's checked tree.
#ifndef SCENE_TREE_H
#define SCENE_TREE_H

#include "scene/files.h"

// Reads the scene, or makes one for a collection, and applies --entry and the overrides.
Node *tree_load(Arena *arena, Files *files, const SceneSource *source, Error *error);

#endif
