// Blurs an exposed density on the CPU, as blur.h describes.
#ifndef PYRAMID_H
#define PYRAMID_H

#include "density/blur.h"
#include "density/histogram.h"
#include "gpu/target.h"

// Start from {0}.
typedef struct {
    Histogram levels[BLUR_HALVINGS_MAX + 1]; // the caller fills the first with pixels
    Histogram rows;
} Pyramid;

// Spreads the first level, and loads the result into `target`, which has its size.
bool pyramid_blur(Pyramid *pyramid, int halvings, const Target *target, Error *error);

void pyramid_release(Pyramid *pyramid);

#endif
