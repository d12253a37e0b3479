// Draws one layer of a tile: the mean of its instants across the open shutter.
#ifndef PICTURE_ACTIVE_LAYER_H
#define PICTURE_ACTIVE_LAYER_H

#include "layer/layer.h"
#include "layer/sample_pattern.h"

// A layer with all that it keeps on the GPU. Start from {0}; it serves one layer after another.
typedef struct {
    LayerParams params;
    const LayerClass *kind;
    void *self; // the kind's own state
    TileLayout layout;
    LayerState states[PATTERN_INSTANTS_MAX]; // of the frame being drawn
    int instants;
    Accumulator accumulator;
} ActiveLayer;

const LayerClass *layer_class_of(const LayerParams *params);

bool active_layer_configure(ActiveLayer *active, Gpu *gpu, const LayerParams *params, Error *error);
void active_layer_release(ActiveLayer *active);

// Finds its values for a frame of its shot. This comes before the frame's first tile.
bool active_layer_evaluate(ActiveLayer *active, int frame, Error *error);

// For a layout that is not fused. Returns the tile and its margin, or NULL.
const Target *active_layer_draw(ActiveLayer *active, Tile tile, Error *error);

// For one that is: see LayerClass.draw_fused.
bool active_layer_fuse(ActiveLayer *active, Tile tile, ProgramParams pack, Error *error);

#endif
