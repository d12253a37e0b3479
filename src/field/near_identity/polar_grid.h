// The escape time on a grid of places, for pieces whose copies overlap too much to descend into.
// The grid is made of the lattice's cells, so the slow map takes each texel to the same texel of
// the next cell. One pass inward, which keeps the greatest so far, then closes all its powers.
#ifndef FIELD_NEAR_IDENTITY_POLAR_GRID_H
#define FIELD_NEAR_IDENTITY_POLAR_GRID_H

#include "field/near_identity/moments.h"
#include "field/near_identity/orbit.h"

typedef struct {
    Lattice lattice;   // thinned to the size of a texel
    int width, height; // texels of a cell
    double first;      // the power of the first cell
    double cells;
    float *times;
    size_t capacity;
} PolarGrid;

// Start from {0}. Each grid is drawn from the one before it.
typedef struct {
    PolarGrid done, scratch;
} PolarGrids;

// What is to be seen of an orbit.
typedef struct {
    double pixel;    // the side of one
    double farthest; // the greatest distance of any from the fixed point
} PolarGridView;

// Refuses a view or a system that would take too many texels.
bool polar_grid_check(const Orbit *orbit, PolarGridView view, Error *error);

bool polar_grid_make(PolarGrids *grids, const Orbit *orbit, PolarGridView view, Error *error);
void polar_grid_release(PolarGrids *grids);

// From 0 to the ceiling. The variance is that of the texels about the point.
Moments polar_grid_time(const PolarGrid *grid, const Orbit *orbit, Point point);

#endif
