// A short, seeded chaos game, to tell whether a system has a picture and roughly where.
#ifndef IFS_CHAOS_H
#define IFS_CHAOS_H

#include "ifs/system.h"

// Sets `*bounded` to whether random compositions shrink to points, as they do when the maps
// contract on average. If so, `spread` holds most of those points, and its centre lies amid them.
bool chaos_probe(const System *system, bool *bounded, Disc *spread, Error *error);

// Narrows `box`, which holds the attractor, to where a chaos game's points fall: each side leaves
// out the share `tail` of them. With the same weights, it changes as smoothly as the maps do.
bool chaos_visited_box(const System *system, double tail, Box *box, Error *error);

#endif
