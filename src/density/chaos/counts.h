// A chaos game's histogram in main memory. Samples fall anywhere, so its speed is that of the
// cache, and a pixel is kept small: one sum of colours, and 16 bits for each cell.
#ifndef DENSITY_CHAOS_COUNTS_H
#define DENSITY_CHAOS_COUNTS_H

#include "density/exposure.h"
#include "density/request.h"
#include "flame/tone.h"

// A texel of chaos.frag.
typedef struct {
    uint32_t x, y, bits, pixel;
} ChaosPoint;

// A pixel is its sums, as in PixelRow, and then the counts of all its cells but the first.
enum { PIXEL_VECTORS_MAX = 1 + TONE_SUPERSAMPLE_MAX * TONE_SUPERSAMPLE_MAX / 8 };

typedef struct {
    Floats record[PIXEL_VECTORS_MAX];
    size_t pixel;
} FullPixel;

// Start from {0}.
typedef struct {
    Histogram records;
    int width, vectors; // pixels to a row, and Floats to a pixel
    FullPixel *full;    // records that were set aside before they could overflow
    size_t full_count, full_capacity;
} SampleCounts;

// Empties it. The size is in pixels.
bool counts_reset(SampleCounts *counts, int width, int height, int supersample, Error *error);

// It rearranges the points, and needs room for PREFETCH_DISTANCE more. `colors` are four bytes
// each.
bool counts_add(SampleCounts *counts, ChaosPoint *points, size_t count, const uint8_t *colors,
                Error *error);

// Comes between adding and reading.
void counts_finish(SampleCounts *counts);
RowReader counts_read;

void counts_release(SampleCounts *counts);

#endif
