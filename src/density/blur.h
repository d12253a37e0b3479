// Spreads each pixel of an exposed density by its own amount. That is both flam3's density
// estimation, which blurs sparse samples, and its spatial filter.
#ifndef DENSITY_BLUR_H
#define DENSITY_BLUR_H

#include "density/exposure.h"
#include "flame/tone.h"
#include "gpu/target.h"

// The picture is halved at most so many times, and then light travels at most so many pixels.
enum { BLUR_HALVINGS_MAX = 3, BLUR_REACH_MAX = 4 << BLUR_HALVINGS_MAX };

// Start from {0}.
typedef struct {
    Target halves[BLUR_HALVINGS_MAX], spread[BLUR_HALVINGS_MAX + 1];
} DensityBlur;

// For a picture whose pixels are `downscale` of the film's. Only samples are estimated from.
BlurLaw blur_law(const Tone *tone, int supersample, int downscale, bool is_sampled);

// How far light travels, in pixels: a multiple of 4.
int blur_reach(const BlurLaw *law);

// The result lasts until the next call, and may be `exposed` itself; NULL on failure.
const Target *blur_apply(DensityBlur *blur, Gpu *gpu, const BlurLaw *law, const Target *exposed,
                         Error *error);

void blur_release(DensityBlur *blur);

#endif
