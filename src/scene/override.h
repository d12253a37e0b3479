// --set: changes to a scene's tree, made before it is checked.
#ifndef SCENE_OVERRIDE_H
#define SCENE_OVERRIDE_H

#include "scene/node.h"

// Applies NAME=VALUE, where NAME is a parameter or a dotted path. A key displaces its rivals, as
// video.seconds does video.frames, and `null` removes one. The new nodes' place is the option.
bool override_apply(Arena *arena, Node *root, const char *setting, Error *error);

#endif
