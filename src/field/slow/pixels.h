// Fills a window's pixels, by whichever way was planned.
#ifndef FIELD_SLOW_PIXELS_H
#define FIELD_SLOW_PIXELS_H

#include "field/slow/smear.h"
#include "field/slow/table.h"

typedef struct {
    Orbit orbit;
    bool smears; // or else descends
    Smear smear;
    CellTable table; // only for a descent with a footprint
} SlowPlan;

// Writes a float for each pixel, row by row; or in blocks, as field_render() describes them.
bool pixels_fill(float *samples, bool is_blocks, const SlowPlan *plan, const FieldRequest *request,
                 Point shift, Error *error);

#endif
