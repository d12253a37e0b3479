// The tight box of an attractor. Maps may be singular. One that does not contract is allowed
// where all long compositions do; where no bound can be proved, that is bad input.
#ifndef IFS_BOUNDS_H
#define IFS_BOUNDS_H

#include "ifs/system.h"

// Fills one box per group. Each contains the group's attractor, and exceeds the tight box by at
// most `tolerance` times the attractor's size. An empty attractor gets xmin > xmax. The work is
// capped at a few milliseconds: many slow maps, or the unshown groups of a large graph, can get a
// looser box, never a smaller one.
bool bounds_boxes(const System *system, double tolerance, Box *boxes, Error *error);

// The box of the group that is shown.
bool bounds_box(const System *system, double tolerance, Box *box, Error *error);

// The same for a plain system of space.
bool bounds_space_box(const SpaceMap *maps, int count, double tolerance, SpaceBox *box,
                      Error *error);

#endif
