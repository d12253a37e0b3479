// What a density's histogram covers, how finely, and what of a tone there is no room for.
#ifndef LAYER_DENSITY_REGION_H
#define LAYER_DENSITY_REGION_H

#include "density/blur.h"
#include "density/filter.h"
#include "layer/layer.h"

// The part of the picture that the histogram covers.
typedef struct {
    Tile pixels; // with the margin; in a draft, its pixels are the coarse ones
    int margin, supersample;
    bool is_whole; // or else each tile has a histogram, for which all the samples are taken
} DensityRegion;

// How light spreads from a pixel.
typedef struct {
    BlurLaw blur;
    FilterKernel filter;
    int reach; // of the two, in pixels: a multiple of 4
} DensitySpread;

static inline bool density_wants_shares(const LayerParams *params) {
    return params->settings.format == PIXELS_FIELD;
}

// A tile in the density's own pixels, with a margin.
Tile density_widened(const LayerParams *params, Tile tile, int margin);

DensityRegion density_region(const LayerParams *params, const LayerState *state, Tile tile);

DensitySpread density_spread(const LayerParams *params, const Tone *tone, int supersample,
                             bool is_sampled);

// Adds a line for each setting that is lowered, unless `notes` has it.
void density_note_limits(const LayerParams *params, const LayerState *state, Buffer *notes);

#endif
