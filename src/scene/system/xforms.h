// Maps as a scene writes them, with the keys that make them a flame.
#ifndef SCENE_SYSTEM_XFORMS_H
#define SCENE_SYSTEM_XFORMS_H

#include "flame/flame.h"
#include "scene/parse/node.h"

// Whether a `system` that has `maps` uses any of those keys.
bool xforms_are_flame(const Node *system);

// Fills an empty flame from a frame's values. `graph` has the groups of `after` and `show`.
// Release the flame whether or not this succeeds.
bool xforms_fill(Flame *flame, const Node *system, const System *graph, const double *values,
                 Error *error);

// Refuses an unknown variation or parameter, and clears `is_affine` unless all are linear.
bool xforms_check(const Node *system, bool *is_affine, Error *error);

#endif
