// The usual palettes of scientific plots: viridis and its kin.
#ifndef COLOR_PALETTE_SCIENCE_H
#define COLOR_PALETTE_SCIENCE_H

#include "scene/look.h"

// NULL past the last.
const char *palette_science_name(int index);

// The colour at a place from 0 to 1.
Color palette_science_color(int index, double place);

#endif
