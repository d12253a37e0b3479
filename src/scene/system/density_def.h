// The `density` section, and what a scene leaves to a flame: its camera, tone and colours.
#ifndef SCENE_SYSTEM_DENSITY_DEF_H
#define SCENE_SYSTEM_DENSITY_DEF_H

#include "scene/parse/node.h"
#include "scene/types.h"

// Fills in what `view` leaves open. With no camera that is nothing, unless it `must` be filled.
View density_view(const Node *section, View view, Camera camera, bool must, double aspect);

// Completes a state that has its look, taking over the genome's flame and palette.
bool density_complete(const Node *root, Genome *genome, LayerState *state, Error *error);

#endif
