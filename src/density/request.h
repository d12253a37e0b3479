// What the ways of computing a density are asked.
#ifndef DENSITY_REQUEST_H
#define DENSITY_REQUEST_H

#include "base/color.h"
#include "field/method.h"
#include "flame/flame.h"

enum { DENSITY_COLORS = 256 };

// One instant.
typedef struct {
    const Flame *flame;
    const Color *palette; // DENSITY_COLORS of them, each for an equal part of the places 0 to 1
    bool blends_palette;  // whether a place between two of them has some of each
    Window window;        // its pixels are the histogram's cells
    int supersample;      // cells to the side of a pixel of the picture
} DensityRequest;

#endif
