// Reduces each first page to ever coarser copies, which keep the field's mean and spread.
#ifndef FIELD_CASCADE_MIPMAPS_H
#define FIELD_CASCADE_MIPMAPS_H

#include "field/cascade/atlas.h"
#include "gpu/target.h"

// Fills levels 1 to `last`, or one more, in `pages`. `spare` must hold outer pages too, and its
// own levels are overwritten.
bool mipmaps_build(const Target *pages, const Target *spare, Gpu *gpu, const Atlas *atlas, int last,
                   Error *error);

#endif
