// The ground around a landscape's view, seen from above, and the camera that looks at it.
#ifndef LAYER_LANDSCAPE_MAP_H
#define LAYER_LANDSCAPE_MAP_H

#include "layer/field/shading.h"

// Start from {0}.
typedef struct {
    Target colors, heights;
    Target cells;            // the greatest height and slope in each cell
    Target bounds;           // the same for rays, with those of the cells around
    Target summits, scratch; // for beams, the greatest heights at four distances
    double span;             // the side of the map, in view widths
    FrameKey key;            // all that it was made from
    long serial;             // counts how often it has changed
} LandMap;

// Draws the map for `state`, unless it would be the same: as when only camera or light have moved.
bool land_map_update(LandMap *map, Gpu *gpu, Field *field, Shading *shading,
                     const LayerParams *params, const LayerState *state, Error *error);

void land_map_release(LandMap *map);

// The greatest height, in texels.
double land_map_top(const LandMap *map, const Relief *relief);

// The words for ProgramParams that the shaders of a landscape need.
typedef struct {
    char text[384];
} LandDefines;
LandDefines land_defines(const Gpu *gpu, const char *more);

// Sets the uniforms of land.glsl, with two texture units from `first_unit`.
void land_map_set(const LandMap *map, GLuint program, int first_unit, const Relief *relief);

#endif
