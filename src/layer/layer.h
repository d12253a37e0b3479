// What a way of drawing pictures provides: a frame's values and a tile in, linear RGBA out.
// picture.c does the rest: tiles, the shutter, packing and readback.
#ifndef LAYER_LAYER_H
#define LAYER_LAYER_H

#include "field/field.h"
#include "gpu/readback.h"
#include "layer/accumulator.h"
#include "scene/scene.h"

typedef struct {
    Scene *scene;
    Quality quality;
    const char *method; // NULL for auto
    PixelFormat format;
    int renderer; // RENDERER_VERSION, or an earlier one
} PictureParams;

// How a renderer's texels lie over a tile.
typedef struct {
    int downscale;      // the picture's pixels to the side of one
    int supersample;    // samples to the side of one that it may need a texture for
    int margin;         // texels around the tile
    bool is_direct;     // whether draw_direct() is to be called, in place of draw()
    bool spans_shutter; // whether it is given only the middle instant, and finds the others itself
} TileLayout;

typedef struct {
    const LayerState *state;
    Tile tile;
    int instant, instants; // which of those across the shutter this is
} TileRequest;

typedef struct {
    // Refuses, with no GPU, a frame that it cannot draw or would not finish.
    bool (*check)(const PictureParams *params, const LayerState *state, Error *error);

    // Its own state starts as `size` zero bytes, and lasts from scene to scene.
    size_t size;
    void (*release)(void *self);

    // Sets it up for the scene that `first` is from.
    bool (*configure)(void *self, Gpu *gpu, const PictureParams *params, const LayerState *first,
                      TileLayout *layout, Error *error);

    // Adds an instant of a tile and its margin, in premultiplied linear light. They come in order.
    bool (*draw)(void *self, const TileRequest *request, Accumulator *accumulator, Error *error);

    // Saves a pass: makes `pack` the current program, ready to compute the tile's pixels itself.
    bool (*draw_direct)(void *self, const TileRequest *request, ProgramParams pack, Error *error);
} Renderer;

// Colours and lights a field.
extern const Renderer renderer_field;

// Maps the tone of a density.
extern const Renderer renderer_density;

#endif
