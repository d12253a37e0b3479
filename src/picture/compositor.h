// Draws a shot's layers over one another in linear light, and readies the pass that packs them.
#ifndef PICTURE_COMPOSITOR_H
#define PICTURE_COMPOSITOR_H

#include "picture/active_layer.h"

// Start from {0}. It serves one shot after another.
typedef struct {
    Gpu *gpu;
    const Shot *shot;
    PixelFormat format;
    bool is_transparent; // whether nothing lies under the bottom layer, in place of black
    ActiveLayer *layers;
    int layer_count;
    Accumulator blended;
} Compositor;

LayerParams compositor_layer_params(const Shot *shot, int index, const DrawSettings *settings);

bool compositor_configure(Compositor *compositor, Gpu *gpu, const Film *film, const Shot *shot,
                          const DrawSettings *settings, Error *error);
void compositor_release(Compositor *compositor);

// Finds the layers' values for a frame of the film. This comes before the frame's first tile.
bool compositor_evaluate(Compositor *compositor, int frame, Error *error);

// Draws what the pack pass reads, and makes that pass the current program.
bool compositor_draw(Compositor *compositor, Tile tile, Error *error);

#endif
