// The units of parameters: keys timed in seconds or frames, and warnings of likely slips.
#ifndef SCENE_EXPR_UNITS_H
#define SCENE_EXPR_UNITS_H

#include "scene/parse/node.h"
#include "scene/types.h"

// Turns times such as 2.5s and 120f into values of t. The tree must have been checked.
void units_resolve(Node *root, const VideoSettings *video, Buffer *notes);

#endif
