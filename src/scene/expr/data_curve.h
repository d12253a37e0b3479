// A parameter that is read from a table.
#ifndef SCENE_EXPR_DATA_CURVE_H
#define SCENE_EXPR_DATA_CURVE_H

#include "scene/expr/curve.h"
#include "scene/parse/files.h"

// `param` has `data`. The curve's keys are the arena's.
bool data_curve_read(Curve *curve, const Node *param, const VideoSettings *video, FileSet *files,
                     Arena *arena, Buffer *notes, Error *error);

#endif
