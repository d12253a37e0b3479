// The ground around a landscape's view, seen from above: its heights and its colours.
#ifndef LAYER_LANDSCAPE_MAP_H
#define LAYER_LANDSCAPE_MAP_H

#include "layer/landscape/view.h"

// What a map is made from.
typedef struct {
    Gpu *gpu;
    Field *field;
    Shading *shading;
    const LayerParams *params;
    const LayerState *state;
} LandSource;

// Start from {0}.
typedef struct {
    Target heights, colors;
    Coverage heights_coverage, colors_coverage;
    const Target *values;                        // the patch of the field that was drawn last
    FrameKey heights_key, colors_key, field_key; // all that each was made from
    bool has_new_heights;                        // whether the last update drew any
} LandMap;

// Brings the colours that can be seen up to date, and the heights within `heights`.
bool land_map_update(LandMap *map, const LandSource *source, const LandView *view,
                     const Wedge *heights, Error *error);

// The next update will draw everything.
void land_map_forget(LandMap *map);

void land_map_release(LandMap *map);

// As target_reserve(), with no room to spare, so that a place on the map is a texture coordinate.
bool land_reserve(Gpu *gpu, Target *target, GLenum format, int width, int height, Error *error);

// The words for ProgramParams that the shaders of a landscape need.
typedef struct {
    char text[448];
} LandDefines;
LandDefines land_defines(const Gpu *gpu, const char *more);

#endif
