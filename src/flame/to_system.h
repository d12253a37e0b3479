// From a flame whose xforms are linear to the system that its chaos game draws.
#ifndef FLAME_TO_SYSTEM_H
#define FLAME_TO_SYSTEM_H

#include "flame/flame.h"

enum { FLAME_XFORMS_MAX = 1024 };

// For messages.
typedef struct {
    Location flame;
    const Location *xforms; // one for each, finals included; or NULL
} FlameLocations;

// Sets which xforms the chaos game keeps coming back to. Fails if it could not go on, or would
// draw nothing.
bool flame_find_live(const Flame *flame, FlameLocations locations, bool *is_live, Error *error);

// Leaves out those that are not live. A map's label is the index of its xform, or of the first
// final. Release the system whether or not this succeeds.
bool flame_to_system(const Flame *flame, FlameLocations locations, System *system, Error *error);

#endif
