// How the cells of a histogram become pixels, in an RGBA32F target.
//
// A cell that holds n has the level ln(1 + gain * n). A pixel's alpha is the mean of its cells'
// levels, and its colour is that times the mean colour of all that they hold. The lowest bits of
// alpha hold the blur that the pixel is then given: see blur.h.
#ifndef DENSITY_EXPOSURE_H
#define DENSITY_EXPOSURE_H

#include "density/pyramid.h"
#include "gpu/readback.h"

typedef struct {
    int supersample; // cells to the side of a pixel
    double gain;
    bool is_linear; // every channel holds gain * n instead
    BlurLaw blur;
} Exposure;

// Part of a row of pixels.
typedef struct {
    int column, row, width, supersample;
    Floats *sums;  // of each pixel: its mass, and that times red, green and blue from 0 to 255
    float *masses; // of the cells: a run of `width` for each place within a pixel
} PixelRow;

// Fills in the sums and masses.
typedef void RowReader(const void *source, const PixelRow *row);

// For a Histogram whose cells are sums as above.
RowReader exposure_read_cells;

// Exposes and blurs, and fills `target`, which has the size of `part`, whose width is a multiple of
// LANES.
bool exposure_apply(const Exposure *exposure, RowReader *read, const void *source, Tile part,
                    Pyramid *pyramid, const Target *target, Error *error);

#endif
