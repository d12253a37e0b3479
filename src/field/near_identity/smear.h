// The escape time on a grid of places, for pieces whose copies overlap too much to descend into.
// The grid is made of the lattice's cells, so the slow map takes each texel to the same texel of
// the next cell. One pass inward, which keeps the greatest so far, then closes all its powers.
#ifndef FIELD_NEAR_IDENTITY_SMEAR_H
#define FIELD_NEAR_IDENTITY_SMEAR_H

#include "field/near_identity/moments.h"
#include "field/near_identity/orbit.h"

typedef struct {
    Lattice lattice;   // thinned to the size of a texel
    int width, height; // texels of a cell
    double first;      // the power of the first cell
    double cells;
    float *times;
    size_t capacity;
} SmearGrid;

// Start from {0}. Each grid is drawn from the one before it.
typedef struct {
    SmearGrid done, scratch;
} Smear;

// What is to be seen of an orbit.
typedef struct {
    double pixel;    // the side of one
    double farthest; // the greatest distance of any from the fixed point
} SmearView;

// Refuses a view or a system that would take too many texels.
bool smear_check(const Orbit *orbit, SmearView view, Error *error);

bool smear_make(Smear *smear, const Orbit *orbit, SmearView view, Error *error);
void smear_release(Smear *smear);

// From 0 to the ceiling. The variance is that of the texels about the point.
Moments smear_time(const SmearGrid *grid, const Orbit *orbit, Point point);

#endif
