// A grid of sums in main memory.
#ifndef DENSITY_HISTOGRAM_H
#define DENSITY_HISTOGRAM_H

#include "base/error.h"
#include "field/lanes.h"

enum { HISTOGRAM_MASS = 3 }; // the lane that holds a cell's mass. The others hold its multiples

// Start from {0}.
typedef struct {
    Floats *cells; // row by row
    int width, height;
    size_t capacity;
} Histogram;

// The first leaves the cells undefined, and the second empties them.
bool histogram_reserve(Histogram *histogram, int width, int height, Error *error);
bool histogram_reset(Histogram *histogram, int width, int height, Error *error);
void histogram_release(Histogram *histogram);

#endif
