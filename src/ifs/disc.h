// Discs that hold an attractor. They pass over the control graph, so they hold every group's.
#ifndef IFS_DISC_H
#define IFS_DISC_H

#include "ifs/system.h"

// Hart and DeFanti's ball. False where it is undefined: some map does not contract.
bool disc_hart_defanti(const System *system, Disc *ball);

// Canright's envelope: one disc per map, about its fixed point. False where it is undefined.
bool disc_canright(const System *system, Disc *envelope);

// The least radius of a disc about `center` that `map` sends into itself, exact for the ellipse
// that the disc becomes. INFINITY if the map does not contract.
double disc_map_radius(Affine map, Point center);

// The same for all maps at once.
double disc_radius(const System *system, Point center);

// A disc that every map sends into itself, with its centre placed to make it small. It is never
// larger than Hart and DeFanti's. False if some map does not contract.
bool disc_optimised(const System *system, Disc *disc);

#endif
