// Long draws in parts, each sent to the GPU by itself, so that none trips its watchdog.
#ifndef GPU_BANDS_H
#define GPU_BANDS_H

#include "gpu/target.h"

// Runs the current program over `target`, about `pixels` at a time. It heeds cancel_check().
bool bands_cover(Gpu *gpu, const Target *target, double pixels, Error *error);

// The same over a rectangle of the target that is bound.
bool bands_cover_part(Gpu *gpu, int left, int top, int width, int height, double pixels,
                      Error *error);

// Draws `count` vertices, which have no attributes, `most` at a time. It heeds cancel_check().
bool bands_draw(Gpu *gpu, GLenum mode, int count, int most, Error *error);

#endif
