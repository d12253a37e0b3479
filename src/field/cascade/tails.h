// Prefiltering under shear, where words are needles that cross within a pixel.
//
// A time E has the weight exp(-E / Atlas.decay), and a texel holds that weight's mean and mean
// square. Those are exact under any filter, a word only scales them, and no ceiling cuts them. They
// fit a floor with an exponential tail, for which the greater of two independent times has moments
// in closed form: see tails.frag.
#ifndef FIELD_CASCADE_TAILS_H
#define FIELD_CASCADE_TAILS_H

#include "field/cascade/atlas.h"

// How to read the mean over a footprint: by a row of taps along it, on one mipmap level.
typedef struct {
    int level, count;
    Point row;     // from end to end, in a clipmap's units
    double spread; // as in a MipmapLookup
} Taps;

// `m` takes the unit square to the footprint, in a clipmap's units. `count` is odd.
Taps tails_choose_taps(const Atlas *atlas, Affine m, int count);

#endif
