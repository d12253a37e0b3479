// What the methods' GPU passes share.
#ifndef FIELD_PASSES_H
#define FIELD_PASSES_H

#include "gpu/bands.h"
#include "ifs/affine.h"

// The maps that may be applied in one band: a few milliseconds on a weak GPU.
#define BAND_WORK 3e7

// The defines with which bilinear.glsl suits this device.
const char *passes_filter_defines(const Gpu *gpu);

// Readies a float target for bilinear.glsl.
void passes_set_filter(const Gpu *gpu, const Target *target);

// Sets the uniforms of locate.glsl, for pixels moved by `shift`.
void passes_set_locate(GLuint program, Affine locate, Point shift);

// Copies a target of blocks to `target`, which may hold blocks or single pixels. Below its first
// `rows`, the copy is its own upper part, turned by half a turn.
bool passes_unfold(Gpu *gpu, const Target *blocks, int rows, const Target *target, Error *error);

#endif
