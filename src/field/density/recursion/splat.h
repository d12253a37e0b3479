// Draws the words of a cut: shares each of their points among the four cells around it.
#ifndef FIELD_DENSITY_RECURSION_SPLAT_H
#define FIELD_DENSITY_RECURSION_SPLAT_H

#include "field/density/recursion/cut.h"
#include "field/density/request.h"

// The palette is kept as it is, and blurred by 2, 4, 8 ... entries.
enum { PALETTE_BLURS = 7 };

// Start from {0}.
typedef struct {
    Histogram coarser[COARSENESS_MAX]; // the grid, halved once, twice ...
    Floats palettes[PALETTE_BLURS][DENSITY_COLORS];
    bool has_palette[PALETTE_BLURS];
} Splatter;

// Adds to the grid the sums of a palette's colours; or with no palette, the moments of cloud.h.
// Its outermost cells miss their share of what lies beyond them.
bool splat_cut(Splatter *splatter, const Cut *cut, const Measures *measures, const Color *palette,
               Histogram *grid, Error *error);

void splatter_release(Splatter *splatter);

#endif
