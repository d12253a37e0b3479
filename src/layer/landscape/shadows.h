// The shadows on a landscape, found for the whole map at once.
#ifndef LAYER_LANDSCAPE_SHADOWS_H
#define LAYER_LANDSCAPE_SHADOWS_H

#include "layer/landscape/map.h"

// Start from {0}.
typedef struct {
    Target grid, scratch; // see shadows.frag
    Affine to_land;       // from the grid's texels to the map's, counted from its bottom left
    long map_serial;      // with `relief`, what they were made from
    Relief relief;
} LandShadows;

// Draws them, unless they would be the same.
bool land_shadows_update(LandShadows *shadows, Gpu *gpu, const LandMap *map, const Relief *relief,
                         Error *error);

// Gives them to the current program, made from rays.frag.
void land_shadows_set(const LandShadows *shadows, GLuint program, int unit);

void land_shadows_release(LandShadows *shadows);

#endif
