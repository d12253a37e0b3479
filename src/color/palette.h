// Palettes: the stock ones, lists of colours, and gradients from files.
#ifndef COLOR_PALETTE_H
#define COLOR_PALETTE_H

#include "scene/look.h"

// The stock palettes, in turn; NULL past the last.
const char *palette_stock_name(int index);

// Refuses, as bad input, a stock name that is not known.
bool palette_check(const PaletteChoice *choice, Error *error);

bool palette_is_classic(const PaletteChoice *choice);

// Fills `count` colours, at even steps from one end of the palette to the other. The classic
// palette has no end of its own, and is followed until field / depth is `classic_end`.
bool palette_sample(const PaletteChoice *choice, double classic_end, Color *colors, int count,
                    Error *error);

#endif
