// Turns a system as a scene gives it into one that the methods can draw.
#ifndef SCENE_FRAMING_DRAWABLE_H
#define SCENE_FRAMING_DRAWABLE_H

#include "ifs/rewrite/rewrite.h"
#include "scene/framing/track.h"

// What is decided for a film as a whole. Start from {0}.
typedef struct {
    Rewrite *rewrites; // each serves all frames with one control graph, since some of them need it
    size_t count, capacity;
    char note[256]; // one line for the user on how the system was adjusted; or empty
} DrawablePlan;

// Sets `*map` to one that calls for rewriting, or to -1. Fails, naming a map, if the spec's system
// has no bounded picture.
bool drawable_check(const GeometrySpec *spec, int *map, Error *error);

// Fills in the samples' systems too. Release the plan whether or not this succeeds.
bool drawable_plan_init(DrawablePlan *plan, FrameSample *samples, int count, Error *error);
void drawable_plan_release(DrawablePlan *plan);

// Gives a system whose maps contract, have inverses and know their steps, and the ratio that one
// step stands for. Release `system` whether or not this succeeds.
bool drawable_system(const DrawablePlan *plan, const GeometrySpec *spec, System *system,
                     double *contraction, Error *error);

#endif
