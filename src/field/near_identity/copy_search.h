// The exact escape time of a point, where every piece has a radius. It descends only into the
// copies of pieces that reach the point, so a run of the slow map costs one step, however long.
#ifndef FIELD_NEAR_IDENTITY_COPY_SEARCH_H
#define FIELD_NEAR_IDENTITY_COPY_SEARCH_H

#include "field/near_identity/orbit.h"

// For one thread.
typedef struct {
    const Orbit *orbit;
    double ceiling; // the search ends on reaching this
    long budget;    // how many more copies may be tried; once it is negative, times are too low
    double best, time;
    int nesting;
} CopySearch;

// With a budget for so many points: far more than a trial allows on average, but not without end.
CopySearch copy_search_start(const Orbit *orbit, double ceiling, long points);

// At most the ceiling, and negative outside the disc.
double copy_search_time(CopySearch *search, Point point);

// The greater of `best` and the excess at a place through the copies of one piece, of all powers,
// negative too. An excess is a time plus ln|x|, and is the same in every cell of the lattice.
double copy_search_excess(CopySearch *search, const OrbitPiece *piece, Point place, double best);

// Whether points on and near the attractor try at most so many copies, on average.
bool copy_search_is_within(const Orbit *orbit, int copies);

// Fails as bad input if the budget has run out.
bool copy_search_check(const CopySearch *search, Error *error);

#endif
