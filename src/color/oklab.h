// Ottosson's Oklab, a colour space in which equal steps look equal.
#ifndef COLOR_OKLAB_H
#define COLOR_OKLAB_H

#include "base/color.h"

typedef struct {
    double lightness, a, b, alpha;
} Oklab;

Oklab oklab_of_color(Color color);

// Clips what sRGB cannot show.
Color oklab_to_color(Oklab lab);

#endif
