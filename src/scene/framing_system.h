// Turns a system as a scene gives it into one that the methods can draw.
#ifndef SCENE_FRAMING_SYSTEM_H
#define SCENE_FRAMING_SYSTEM_H

#include <stddef.h>

#include "ifs/rewrite.h"
#include "scene/framing_track.h"

// How all frames with one control graph are rewritten, since some of them must be.
typedef struct {
    System graph;
    Rewrite rewrite;
} Adjustment;

// What is decided for a film as a whole. Start from {0}.
typedef struct {
    Adjustment *adjustments;
    size_t count, capacity;
    char note[256]; // for the user; or empty
} Adjuster;

// Fails, naming a map, if the sketch's system has no bounded picture.
bool adjuster_check(const Sketch *sketch, Error *error);

// Reads only the samples' sketches. Release the adjuster whether or not this succeeds.
bool adjuster_init(Adjuster *adjuster, const Sample *samples, int count, Error *error);
void adjuster_release(Adjuster *adjuster);

// Gives a system whose maps contract, have inverses and know their steps, and the ratio that one
// step stands for. Release `system` whether or not this succeeds.
bool adjuster_apply(const Adjuster *adjuster, const Sketch *sketch, System *system,
                    double *contraction, Error *error);

#endif
