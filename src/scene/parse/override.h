// --set: changes to a scene's tree, made before it is checked.
#ifndef SCENE_PARSE_OVERRIDE_H
#define SCENE_PARSE_OVERRIDE_H

#include "scene/parse/node.h"

// Applies NAME=VALUE, where NAME is a parameter or a dotted path. A key removes its alternatives,
// as video.seconds does video.frames, and `null` removes one. New nodes are located at the option.
bool override_apply(Arena *arena, Node *root, const char *setting, Error *error);

#endif
