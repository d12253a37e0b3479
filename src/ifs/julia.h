// Where the Julia set of z^2 + c lies.
#ifndef IFS_JULIA_H
#define IFS_JULIA_H

#include "ifs/affine.h"

// A radius about `center` beyond which every orbit moves away for ever. About 0 it is the least.
double julia_radius(Point c, Point center);

// The box of the set's image under `turn`, judged from a thousand of its points.
Box julia_box(Point c, Affine turn);

#endif
