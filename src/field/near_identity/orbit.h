// A system as one slow similarity, and the pieces that its powers carry toward its fixed point.
//
// Points are measured from that fixed point, in radii of the disc. Times are measured in e-folds:
// the steps in which the slow map shrinks by e. So the slow map alone gives about -ln|x|.
#ifndef FIELD_NEAR_IDENTITY_ORBIT_H
#define FIELD_NEAR_IDENTITY_ORBIT_H

#include "field/near_identity/lattice.h"
#include "field/near_identity/tuning.h"

// A fast map's image of the whole. The powers of a mirror are not a lattice but those of its square
// are, so under a mirror each fast map has a second piece, which is led by one slow step.
typedef struct {
    Point center, place;    // of the image of the fixed point
    Affine back;            // from a point less `center`, to the point that it is the image of
    Affine lead;            // undoes the leading step
    double lead_time, time; // the second includes the first
    double ratio, gain; // the most that it stretches; the root of what `back` multiplies areas by
    double reach;       // it beats the slow map only at images of points this near the origin
    double radius;      // those images are this near to `place`; or INFINITY
} OrbitPiece;

// Start from {0}.
typedef struct {
    Lattice lattice;
    OrbitPiece *pieces; // the farthest first
    size_t capacity;
    int count;
    Point fixed;        // in the scene
    Point disc;         // the disc's centre
    double offset;      // its distance; 0 if that is negligible
    double winding;     // radians that the slow map turns in an e-fold
    double efold_steps; // the steps in one e-fold
    double ceiling;
    double core;      // the attractor lies within this radius
    double outer;     // beyond this, the slow map alone gives the time; or INFINITY
    double log_inner; // of the radius within which no copy is missing
    bool is_local;    // whether every piece has a radius
    // The logarithm of the radius at which a spiral leaves the disc, by its angle at radius 1.
    double rim[RIM_SAMPLES + 1];
} Orbit;

// Fails as bad input, with the cause, if the system is not of this kind.
bool orbit_update(Orbit *orbit, const Fractal *fractal, Error *error);
void orbit_release(Orbit *orbit);

// From a window's pixels to points.
Affine orbit_locate(const Orbit *orbit, const Fractal *fractal, const Window *window);

// The excess (see copy_search.h) that the slow map alone gives a place.
double orbit_excess(const Orbit *orbit, Point place);

// The time in which the slow map alone takes a point out of the disc; negative outside it.
static inline double orbit_time(const Orbit *orbit, Point point, double log_radius) {
    return orbit->offset == 0
               ? -log_radius
               : orbit_excess(orbit, (Point){log_radius, atan2(point.y, point.x)}) - log_radius;
}

// Hears of a copy of a piece: the point that it is the image of, and the time that leads there.
// Returns whether to go on.
typedef bool OrbitVisitor(void *context, const OrbitPiece *piece, Point point, double time);

// Visits the copies of a piece that lie within `margin` of reaching a place, the nearest early. If
// `is_endless`, negative powers count too. Returns false if the visitor did.
bool orbit_visit(const Orbit *orbit, const OrbitPiece *piece, Point place, double margin,
                 bool is_endless, OrbitVisitor *visit, void *context);

#endif
