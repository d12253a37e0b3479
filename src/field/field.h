// A fractal's field on a grid of pixels, by any of the methods.
#ifndef FIELD_FIELD_H
#define FIELD_FIELD_H

#include "field/method.h"

typedef struct Field Field;

// The methods' names, from index 0; NULL past the last.
const char *field_method_name(int index);

// Whether a method takes a footprint. The others are references, which sample points.
bool field_prefilters(const char *method);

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

// Draws the last request again, with every sample moved by `shift` pixels, at most half a pixel
// each way. This costs less than a new request, whose Fractal must still be alive. Tiles whose
// texel in `mask` has red 0 may be left undefined; `mask` may be NULL.
const Target *field_resample(Field *field, Point shift, const Target *mask, Error *error);

#endif
