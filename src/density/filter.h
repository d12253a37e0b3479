// A spatial filter of any shape but the Gaussian, which is part of the blur. It follows that.
#ifndef DENSITY_FILTER_H
#define DENSITY_FILTER_H

#include "flame/tone.h"
#include "gpu/target.h"

#define FILTER_REACH_MAX 16 // pixels

// For each axis: the weights of a pixel, and of those that are 1, 2 and so on to either side.
typedef struct {
    int reach; // 0 if it does nothing
    float weights[FILTER_REACH_MAX + 1];
} FilterKernel;

// Start from {0}.
typedef struct {
    Target across, down;
} DensityFilter;

// Whether the tone's filter is this module's to apply.
bool filter_is_shaped(const Tone *tone);

// The greatest radius that there is room for.
double filter_radius_max(const Tone *tone);

// For a picture whose pixels are `downscale` of the film's, and each the mean of its cells.
FilterKernel filter_kernel(const Tone *tone, int supersample, int downscale);

// The result lasts until the next call, and may be `source` itself; NULL on failure.
const Target *filter_apply(DensityFilter *filter, Gpu *gpu, const FilterKernel *kernel,
                           const Target *source, Error *error);

void filter_release(DensityFilter *filter);

#endif
