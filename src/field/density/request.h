// What the ways of computing a density are asked. Each fills an RGBA32F target, in which a texel's
// alpha is the share of the measure that lies in its square, and its red, green and blue are that
// share times the mean of the palette's colours there.
#ifndef FIELD_DENSITY_REQUEST_H
#define FIELD_DENSITY_REQUEST_H

#include "base/color.h"
#include "field/method.h"
#include "flame/flame.h"

enum { DENSITY_COLORS = 256 };

typedef struct {
    const Flame *flame;
    const Color *palette; // DENSITY_COLORS of them, each for an equal part of the places 0 to 1
    Window window;
    Quality quality;
    double gain; // multiplies every texel, since a share in a deep zoom is too small for a float
} DensityRequest;

#endif
