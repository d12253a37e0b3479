// A many-sided polygon around every attractor of a system. Slow maps that turn need one, as they
// carry the corners of a box far from the attractor.
#ifndef IFS_HULL_H
#define IFS_HULL_H

#include "ifs/system.h"

enum { HULL_QUARTER = 64, HULL_SIDES = 4 * HULL_QUARTER };

// How far the attractors reach in directions that go once around the square |x| + |y| = 1.
typedef struct {
    double reach[HULL_SIDES + 1];
} Hull;

// `disc` holds every attractor, and is finite.
bool hull_init(Hull *hull, const System *system, Disc disc, Error *error);

// No point p of an attractor has a greater p . direction.
double hull_reach(const Hull *hull, Point direction);

#endif
