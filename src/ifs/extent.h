// The search behind bounds.h, which serves the plane and space alike.
#ifndef IFS_EXTENT_H
#define IFS_EXTENT_H

#include "ifs/system.h"

// Side 2k faces along axis k, and side 2k + 1 against it.
enum { SIDES_MAX = 6 };

// How far one group's attractor reaches beyond the origin towards each side.
typedef struct {
    bool empty;
    double points[SIDES_MAX][3]; // the farthest points of the attractor that are known
    double inner[SIDES_MAX];     // how far those reach
    double outer[SIDES_MAX];     // proved not to be passed; may be INFINITY
} Extent;

typedef struct {
    const System *graph;  // gives the groups; its own maps are read only if `disc` is finite
    const SpaceMap *maps; // one per map of `graph`
    int axes;             // 2 or 3
    Disc disc;            // holds every attractor; its radius may be INFINITY
    double tolerance;
    bool shown_only; // whether the other groups matter only as far as they bear on that one
} ExtentParams;

// Counts `point` as part of the attractor.
void extent_include(Extent *extent, int axes, const double point[3]);

// Moves `inner` and `outer` together, for each group. Each that is not empty must have a point.
bool extent_refine(const ExtentParams *params, Extent *extents, Error *error);

#endif
