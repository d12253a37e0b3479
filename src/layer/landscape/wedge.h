// The part of a landscape's disc that a frame needs, and drawing that leaves out the rest.
#ifndef LAYER_LANDSCAPE_WEDGE_H
#define LAYER_LANDSCAPE_WEDGE_H

#include "gpu/target.h"
#include "ifs/affine.h"

enum { WEDGE_SIDES = 4 };

// Holds the points whose dot product with `inwards` is at least `least`.
typedef struct {
    Point inwards;
    double least;
} HalfPlane;

// What a disc and some half planes have in common. Points are measured from the map's centre, in
// its sides, with y running down its rows. A side that is all zeros cuts nothing off.
typedef struct {
    double radius;
    HalfPlane sides[WEDGE_SIDES];
} Wedge;

Wedge wedge_widened(Wedge wedge, double by);

// Also holds what `wedge` passes over, within its disc, if it is moved by `way`.
Wedge wedge_swept(Wedge wedge, Point way);

// In coordinates whose x axis is the unit vector `axis`.
Wedge wedge_turned(Wedge wedge, Point axis);

// Runs the current program on a target that spans the map, in about so many `bands`: on each texel
// that touches the wedge, and on others up to a band's width from it. `part` limits that, in the
// target's texels, or is NULL.
void wedge_cover(const Wedge *wedge, Gpu *gpu, const Target *target, int bands, const Box *part);

// How much of something on the map is up to date. Start from {0}.
typedef struct {
    Wedge wedge;
    bool was_drawn, is_whole;
} Coverage;

// Says whether it must be drawn, over coverage->wedge, for a frame that needs `wanted`. What keeps
// changing is drawn only where it is needed, and what may last is drawn whole.
bool coverage_update(Coverage *coverage, bool has_changed, const Wedge *wanted);

#endif
