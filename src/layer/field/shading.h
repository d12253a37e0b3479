// What look.glsl needs in order to colour a scene's field: its defines, table and uniforms.
#ifndef LAYER_FIELD_SHADING_H
#define LAYER_FIELD_SHADING_H

#include "color/color_table.h"
#include "gpu/program.h"
#include "layer/frame_key.h"
#include "layer/layer.h"

// Texture units from this one up are free for a pass's own use.
enum { SHADING_UNITS = 3 };

// One degree, in radians.
#define DEGREE (M_PI / 180)

// How the field is sampled for a pixel.
typedef struct {
    double footprint; // see FieldRequest
    int supersample;  // the field's pixels to the side of one of the picture's
} Sampling;

// Start from {0}.
typedef struct {
    PaletteLut lut;
    ColorTable table; // for a prefiltered field
    Sampling sampling;
    bool is_transparent;
    Buffer defines;
    Buffer appendix; // the user's shader; empty if there is none
    double line;     // how far from the attractor its line ends, in pixels
    bool packed;
    bool encodes_ground; // a landscape's map holds sRGB values in ten bits, not linear light
} Shading;

// A field to be coloured.
typedef struct {
    const LayerState *state;
    Window window;
    const Target *field; // NULL for a pass that needs only the palette
} ShadingInput;

// Whether a pixel is to hold the field's mean and spread, and not its value at one point.
bool shading_prefilters(const LayerParams *params, const Look *look);

// Sets it up for the layer that `state` is from. A fault in the user's shader shows here.
bool shading_configure(Shading *shading, Gpu *gpu, const LayerState *state,
                       const LayerParams *params, Sampling sampling, Error *error);
void shading_release(Shading *shading);

// A request for the field of `input`, as far as the colours decide it.
FieldRequest shading_request(const Shading *shading, const LayerParams *params,
                             const ShadingInput *input);

// From a window's pixels to view widths from the picture's centre, with y up.
Affine shading_to_view(const View *view, const Window *window);

// Adds to `key` all that decides the field of `state` and its colours.
bool shading_describe(Shading *shading, Gpu *gpu, const LayerState *state, FrameKey *key,
                      Error *error);

// Makes current a program whose fragment shader includes look.glsl, set up for `input`, and
// returns it; 0 on failure. Bind the target afterwards.
GLuint shading_use(Shading *shading, Gpu *gpu, ProgramParams params, const ShadingInput *input,
                   Error *error);

#endif
