// What the ways of computing a density are asked.
#ifndef DENSITY_REQUEST_H
#define DENSITY_REQUEST_H

#include <stdint.h>

#include "base/color.h"
#include "field/method.h"
#include "flame/flame.h"

enum { DENSITY_COLORS = 256 };

// One instant.
typedef struct {
    const Flame *flame;
    const Color *palette; // DENSITY_COLORS of them, each for an equal part of the places 0 to 1
    bool blends_palette;  // whether a place between two of them has some of each
    Window window;        // its pixels are the histogram's cells
    int supersample;      // cells to the side of a pixel of the picture
} DensityRequest;

// Holds a number to what a float has room to compute with.
static inline float density_float(double value) {
    return (float)fmin(fmax(value, -1e30), 1e30);
}

// From flam3's plane, in which a chaos game is played, to the pixels of the window.
Affine density_to_pixels(const DensityRequest *request);

// The palette in straight RGBA. Says whether any entry is less than opaque: its alpha is then the
// chance that a sample of that colour is plotted.
bool density_palette_bytes(const DensityRequest *request, uint8_t colors[DENSITY_COLORS][4]);

#endif
