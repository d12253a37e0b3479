// Draws the words of a cut: shares each of their points among the four cells around it.
#ifndef DENSITY_RECURSION_SPLAT_H
#define DENSITY_RECURSION_SPLAT_H

#include "density/recursion/cut.h"
#include "density/request.h"

// The palette is kept as it is, and blurred by 2, 4, 8 ... entries.
enum { PALETTE_BLURS = 7 };

// Start from {0}.
typedef struct {
    Histogram coarser[HALVINGS_MAX]; // the grid, halved once, twice ...
    Floats palettes[PALETTE_BLURS][DENSITY_COLORS];
    bool has_palette[PALETTE_BLURS];
} Splatter;

// Adds to the grid the sums of a palette's colours; or with no palette, the moments of cloud.h.
// Its outermost cells miss their share of what lies beyond them.
bool splat_cut(Splatter *splatter, const Cut *cut, const Measures *measures, const Color *palette,
               Histogram *grid, Error *error);

void splatter_release(Splatter *splatter);

#endif
