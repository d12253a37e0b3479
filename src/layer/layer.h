// What a kind of layer provides: its values and a tile in, premultiplied linear RGBA out. picture/
// does the rest: tiles, the shutter, blending, packing and readback.
#ifndef LAYER_LAYER_H
#define LAYER_LAYER_H

#include "field/field.h"
#include "gpu/readback.h"
#include "layer/accumulator.h"
#include "scene/film.h"

// The same for every layer of a film.
typedef struct {
    Quality quality;
    const char *method; // NULL for auto
    PixelFormat format;
    bool samples_centers; // not to prefilter: cheaper to plan, but fine detail sparkles
    bool skips_refining;  // see FieldRequest
    bool skips_uniting;   // likewise
    bool keeps_recursion; // `auto` never prefers the chaos game for affine maps
    double sample_limit;  // of a chaos game, in a frame that is drawn only to be timed; or 0
} DrawSettings;

typedef struct {
    const Layer *layer;
    DrawSettings settings;
    bool is_alone; // nothing is blended with it, so it may be fused with the pack pass
} LayerParams;

// How a layer's texels lie over a tile.
typedef struct {
    int downscale;      // the picture's pixels to the side of one: 2 for a draft, else 1
    int supersample;    // samples to the side of one that it may need a texture for
    int margin;         // texels that it draws around the tile
    int reach;          // and any more that its own textures need room for
    bool is_fused;      // whether draw_fused() is to be called, in place of draw()
    bool spans_shutter; // whether it is given only the middle instant, and finds the others itself
} TileLayout;

typedef struct {
    const LayerState *state;
    Tile tile;
    int instant, instants; // which of those across the shutter this is
} TileRequest;

typedef struct {
    // Refuses, with no GPU, a frame that it cannot draw or would not finish.
    bool (*check)(const LayerParams *params, const LayerState *state, Error *error);

    // Roughly the time to draw and encode a pixel, against that of a plain escape field.
    double (*cost)(const LayerState *state);

    // Its own state starts as `size` zero bytes, and lasts from scene to scene.
    size_t size;
    void (*release)(void *self);

    // Sets it up for the layer that `first` is from.
    bool (*configure)(void *self, Gpu *gpu, const LayerParams *params, const LayerState *first,
                      TileLayout *layout, Error *error);

    // Adds an instant of a tile and its margin. They come in order.
    bool (*draw)(void *self, const TileRequest *request, Accumulator *accumulator, Error *error);

    // Saves a pass: makes `pack` the current program, ready to compute the tile's pixels itself.
    // NULL for a kind whose layout never asks for that.
    bool (*draw_fused)(void *self, const TileRequest *request, ProgramParams pack, Error *error);

    // Adds a line for each setting that it cannot draw in full, unless `notes` has it. May be NULL.
    void (*note)(const LayerParams *params, const LayerState *state, Buffer *notes);
} LayerClass;

// One for each LayerKind.
extern const LayerClass field_layer, landscape_layer, density_layer;

static inline int layer_downscale(const DrawSettings *settings) {
    return settings->quality == QUALITY_DRAFT && settings->format != PIXELS_FIELD ? 2 : 1;
}

#endif
