// A relief seen in perspective, as in Plate IV of Hepting and Hart's escape-buffer paper.
#ifndef LAYER_LANDSCAPE_LANDSCAPE_H
#define LAYER_LANDSCAPE_LANDSCAPE_H

#include "layer/landscape/shadows.h"
#include "layer/landscape/tuning.h"

// Start from {0}.
typedef struct {
    LandMap map;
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
    Accumulator *accumulator;
    int earlier; // how many samples it holds
    int cells;   // a rough pixel takes this many rays each way; 0 for one, as with a shutter
} LandscapePass;

// Adds the sample. The map must be that of its instant.
bool landscape_draw(Landscape *landscape, const LandscapePass *pass, Error *error);

// Renderer 1 adds each ray as a sample of its own. This gives the map to its program, with texture
// units from `first_unit`.
void landscape_set_1(const Landscape *landscape, GLuint program, int first_unit,
                     const Relief *relief);

void landscape_release(Landscape *landscape);

#endif
