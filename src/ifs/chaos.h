// A short, seeded chaos game, to tell whether a system has a picture and roughly where.
#ifndef IFS_CHAOS_H
#define IFS_CHAOS_H

#include "ifs/system.h"

// Sets `*bounded` to whether random compositions shrink to points, as they do when the maps
// contract on average. If so, `spread` holds most of those points, and its centre lies amid them.
bool chaos_probe(const System *system, bool *bounded, Disc *spread, Error *error);

#endif
