// A grid of sums in main memory.
#ifndef FIELD_DENSITY_HISTOGRAM_H
#define FIELD_DENSITY_HISTOGRAM_H

#include "field/density/exposure.h"
#include "field/lanes.h"
#include "gpu/readback.h"

enum { HISTOGRAM_MASS = 3 }; // the lane that holds a cell's mass. The others hold its multiples

// Start from {0}.
typedef struct {
    Floats *cells; // row by row
    int width, height;
    size_t capacity;
} Histogram;

// Empties it.
bool histogram_reset(Histogram *histogram, int width, int height, Error *error);
void histogram_release(Histogram *histogram);

// Fills `target`, which has the size of `part`, from cells whose other lanes are red, green and
// blue, from 0 to 255. `part` is in pixels, and its width is a multiple of LANES.
bool histogram_expose(const Histogram *histogram, const Exposure *exposure, Tile part,
                      const Target *target, Error *error);

#endif
