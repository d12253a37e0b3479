// How the cells of a histogram become pixels, in an RGBA32F target.
//
// A cell that holds n has the level ln(1 + gain * n). A pixel's alpha is the mean of its cells'
// levels, and its colour is the mean of their levels times their colours. The lowest bits of alpha
// hold the standard deviation, in pixels, of the blur that the pixel is to be given.
#ifndef FIELD_DENSITY_EXPOSURE_H
#define FIELD_DENSITY_EXPOSURE_H

#include <stdbool.h>

#define BLUR_MASK 1023
#define BLUR_STEPS 128 // to a pixel

// A pixel that holds n in all is blurred by a variance of max(first / n^power, least) + added.
typedef struct {
    double first, power, least, added;
} BlurLaw;

typedef struct {
    int fineness; // cells to the side of a pixel
    double gain;
    bool is_linear; // every channel holds gain * n instead
    BlurLaw blur;
} Exposure;

#endif
