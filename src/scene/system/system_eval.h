// A scene's system at one instant, from a frame's values.
#ifndef SCENE_SYSTEM_SYSTEM_EVAL_H
#define SCENE_SYSTEM_SYSTEM_EVAL_H

#include "scene/system/system_def.h"

// Fills in the spec's geometry, which starts empty, and its locations. Release the geometry
// whether or not this succeeds. `learn` is as for morph_blend().
bool system_evaluate(const SystemDef *def, const double *values, bool learn, GeometrySpec *spec,
                     Error *error);

// As a flame, whose morphs blend as flam3's do. Release the genome whether or not this succeeds.
bool system_evaluate_genome(const SystemDef *def, const double *values, Genome *genome,
                            Error *error);

#endif
