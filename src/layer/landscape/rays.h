// Casts rays at a landscape's map.
#ifndef LAYER_LANDSCAPE_RAYS_H
#define LAYER_LANDSCAPE_RAYS_H

#include "layer/landscape/bounds.h"
#include "layer/landscape/shadows.h"
#include "layer/landscape/tuning.h"

// Start from {0}.
typedef struct {
    bool is_sunken;
    LandMap map;
    LandBounds bounds;
    LandShadows shadows;
    Target beams;    // for each square, where its rays may meet the ground
    Target probes;   // one ray for each block of 2 by 2 pixels
    Target masks[2]; // the squares that need a ray for each pixel, and those that need more
} Landscape;

// A sample of a window, whose sides are multiples of LAND_BEAM. The squares at its edge serve
// only as neighbours of the others.
typedef struct {
    Gpu *gpu;
    Shading *shading;
    const ShadingInput *input;
    const LandView *view;
    Accumulator *accumulator;
    int earlier; // how many samples it holds
    int cells;   // a rough pixel takes this many rays each way; 0 for one, as with a shutter
} LandscapePass;

// Brings the map, its bounds and its shadows up to date, wherever `view` needs them.
bool landscape_update(Landscape *landscape, const LandSource *source, const LandView *view,
                      Error *error);

// Must be called before another scene.
void landscape_forget(Landscape *landscape);

// Adds the sample, after an update for its instant.
bool landscape_draw(Landscape *landscape, const LandscapePass *pass, Error *error);

void landscape_release(Landscape *landscape);

#endif
