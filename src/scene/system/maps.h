// Maps as a scene writes them, and the names that join them into a control graph.
#ifndef SCENE_SYSTEM_MAPS_H
#define SCENE_SYSTEM_MAPS_H

#include "ifs/system.h"
#include "scene/parse/node.h"

// What `matrix`, or `scale` and its kin, say.
Affine maps_affine(const Node *map, const double *values);

// Each sets the maps of `system` from a list and a frame's values.
void maps_fill(System *system, const Node *maps, const double *values);
bool maps_fill_generator(System *system, const Node *points, const double *values, Error *error);

// Sets the groups that `after` and `show` ask for. Either node may be NULL.
bool maps_connect(System *system, const Node *maps, const Node *show, Error *error);

#endif
