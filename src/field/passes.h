// What the methods' GPU passes share.
#ifndef FIELD_PASSES_H
#define FIELD_PASSES_H

#include "gpu/target.h"
#include "ifs/affine.h"

// The defines with which bilinear.glsl suits this device.
const char *passes_filter_defines(const Gpu *gpu);

// Readies a float target for bilinear.glsl.
void passes_set_filter(const Gpu *gpu, const Target *target);

// Sets the uniforms of locate.glsl, for pixels moved by `shift`.
void passes_set_locate(GLuint program, Affine locate, Point shift);

// Covers a rectangle of the bound target in bands, each short enough for a GPU's watchdog.
// `work` is what one fragment costs, counted in maps applied. It heeds cancel_check().
bool passes_cover(Gpu *gpu, int left, int top, int width, int height, double work, Error *error);

#endif
