// Reduces each first page to ever coarser copies, which keep the field's mean and spread.
#ifndef FIELD_CASCADE_MIPMAPS_H
#define FIELD_CASCADE_MIPMAPS_H

#include "field/cascade/atlas.h"

// How to read the mean over a footprint.
typedef struct {
    Mipmap finer, coarser;
    int last;      // the coarser one's level
    double weight; // and its share
    double spread; // the share of a texel's spread that the footprint has: 1 unless it is smaller
} MipmapLookup;

// `m` takes the unit square to the footprint, in a clipmap's units.
// Within `snap` of a level, it reads that level alone.
MipmapLookup mipmaps_choose(const Atlas *atlas, Affine m, double snap);

// Fills levels 1 to `last` in `pages`. `spare` must hold outer pages too, and its
// own levels are overwritten.
bool mipmaps_build(const Target *pages, const Target *spare, Gpu *gpu, const Atlas *atlas, int last,
                   Error *error);

#endif
