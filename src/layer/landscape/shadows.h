// The shadows on a landscape, found for all that is seen of the map at once.
#ifndef LAYER_LANDSCAPE_SHADOWS_H
#define LAYER_LANDSCAPE_SHADOWS_H

#include "layer/landscape/map.h"

// Start from {0}. shadows.frag describes the textures.
typedef struct {
    Target seeds, far, scratch, grid;
    Coverage coverage;
    FrameKey key; // the light and the height that they were made for
} LandShadows;

// The way from the ground that is shaded to the furthest that can shade it.
Point land_shadows_reach(const LandView *view);

// Follows each update of the map.
bool land_shadows_update(LandShadows *shadows, Gpu *gpu, const LandMap *map, const LandView *view,
                         Error *error);

void land_shadows_release(LandShadows *shadows);

#endif
