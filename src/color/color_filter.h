// Averages a row of colours, in linear light, over the levels that a pixel holds.
//
// Across a smooth slope those lie evenly about their mean. Among fractal detail they have a floor
// and an exponential tail, since each further step of escape time leaves the same share of the
// area. So a narrow spread is taken as a triangle, and a wide one as an exponential. Both are cut
// off at the row's end, which is the field's ceiling.
#ifndef COLOR_COLOR_FILTER_H
#define COLOR_COLOR_FILTER_H

#include "base/color.h"
#include "base/error.h"

typedef struct ColorFilter ColorFilter;

// Release it with free().
ColorFilter *color_filter_create(const Color *row, int columns, Error *error);

typedef struct {
    int column;
    Color color;
} ColorKnot;

// Finds the colour for each mean, once cut off, as knots to interpolate between: from the first
// column to the last, and at most one for each. Returns their number. `spread` is the standard
// deviation before the cut, in columns, and less than their number.
int color_filter_apply(ColorFilter *filter, double spread, ColorKnot *knots);

#endif
