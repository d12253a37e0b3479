// Bounds on a landscape's ground, cell by cell, by which rays and beams stride over it.
#ifndef LAYER_LANDSCAPE_BOUNDS_H
#define LAYER_LANDSCAPE_BOUNDS_H

#include "layer/landscape/map.h"

// Start from {0}.
typedef struct {
    Target cells;            // the greatest height and slope in each cell
    Target near;             // the same for rays, with those of the cells around
    Target summits, scratch; // for beams, the greatest heights at four distances
    Coverage coverage;
} LandBounds;

// The heights that they are made from.
Wedge land_bounds_wedge(const LandView *view);

// Follows each update of the map.
bool land_bounds_update(LandBounds *bounds, Gpu *gpu, const LandMap *map, const LandView *view,
                        Error *error);

void land_bounds_release(LandBounds *bounds);

#endif
