// A fractal's field on a grid of pixels, by any of the methods.
#ifndef FIELD_FIELD_H
#define FIELD_FIELD_H

#include "gpu/target.h"
#include "ifs/fractal.h"

typedef struct Field Field;

typedef enum { QUALITY_DRAFT, QUALITY_NORMAL, QUALITY_BEST } Quality;

// The side, in pixels, of the square that one texel of a mask stands for.
enum { FIELD_TILE = 16 };

// Pixel (column, row), with row 0 at the top, samples the scene at
// `anchor + affine_apply(to_scene, (column + 0.5, row + 0.5))`. The anchor is kept apart so that a
// deep zoom loses no digits.
typedef struct {
    Point anchor;
    Affine to_scene; // a similarity
    int width, height;
} Window;

typedef struct {
    const Fractal *fractal;
    Window window;
    Quality quality;
    const char *method; // a name from field_method_name(); NULL for auto
    bool takes_blocks;  // whether the caller can read a target of blocks: see field_render()
    bool shows_slopes;  // whether it will be lit, which shows the least crease
    bool quick_compile; // whether a quick first frame matters more than quick later ones
} FieldRequest;

// The window of a whole picture.
Window window_of_view(View view, int width, int height);

// A rectangle of `window`'s pixels, which may reach outside it.
Window window_part(Window window, int column, int row, int width, int height);

// The methods' names, from index 0; NULL past the last.
const char *field_method_name(int index);

// Refuses, as bad input with the remedy, what the method cannot draw or would not finish. Cheap.
bool field_check(const FieldRequest *request, Error *error);

// The longest side of a window, since a method may need a border around it.
static inline int field_side_max(const Gpu *gpu) {
    return gpu_device(gpu)->texture_size - FIELD_TILE;
}

Field *field_create(Gpu *gpu, Error *error);
void field_destroy(Field *field);

// Draws the field, into a target that lasts until the next call; NULL on failure. Red holds the
// value. For an index field green holds the escape field; for any other, only red is defined.
// In a target of blocks, each texel holds 2 by 2 pixels instead, row by row. A software rasteriser
// pays by the fragment, so that is quicker to draw and to read.
// Blending and the depth test are off before and after.
const Target *field_render(Field *field, const FieldRequest *request, Error *error);

static inline bool field_is_blocks(const Target *target) {
    return target->format == GL_RGBA32F;
}

// Draws the last request again, with every sample moved by `shift` pixels, at most half a pixel
// each way. This costs less than a new request, whose Fractal must still be alive. Tiles whose
// texel in `mask` has red 0 may be left undefined; `mask` may be NULL.
const Target *field_resample(Field *field, Point shift, const Target *mask, Error *error);

#endif
