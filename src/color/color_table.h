// The finished colour of a prefiltered pixel, by the mean and the spread of its level: the mean, in
// linear light, of what look.glsl gives for each level within it.
#ifndef COLOR_COLOR_TABLE_H
#define COLOR_COLOR_TABLE_H

#include "color/palette_lut.h"
#include "color/tone_map.h"

typedef struct {
    ToneMap tone;
    FieldKind field;
    double cycles, offset;
    bool is_logarithmic, is_transparent, has_background, has_attractor;
    bool packed; // as in PaletteLutParams
    Color background, attractor;
    double palette_reach;
    long palette_serial;
} ColorTableParams;

// Start from {0}. Its entries run row by row through a texture of any width.
typedef struct {
    Target texture;
    int columns;  // at even steps over the tone map's levels
    int rows;     // the first is for spreads below `least`; each next, a quarter of an octave more
    double least; // in columns
    ColorTableParams params;
} ColorTable;

// Remakes the table only if it would differ. `params` must have been zeroed, padding and all.
bool color_table_update(ColorTable *table, Gpu *gpu, const ColorTableParams *params,
                        const PaletteLut *palette, Error *error);

#endif
