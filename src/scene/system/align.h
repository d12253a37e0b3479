// Moves the systems of a tour, each of which has units of its own, to where one view holds them.
#ifndef SCENE_SYSTEM_ALIGN_H
#define SCENE_SYSTEM_ALIGN_H

#include "scene/system/system_def.h"

// What they are moved into, if they are drawn as flames.
typedef struct {
    Placement view; // of the largest disc in it
    bool is_guess;  // the view is not the flames' own, but the scene's, or framed to hold them all
} FlameStage;

// `values` are those of the first frame. With no `stage`, systems go to where the first lies.
void align_parts(SystemDef *def, const double *values, const FlameStage *stage);

#endif
