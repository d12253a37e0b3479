// Hue, saturation and value of sRGB-encoded colours.
#ifndef BASE_HSV_H
#define BASE_HSV_H

#include "base/color.h"

typedef struct {
    double hue; // in turns from red; 0 for a grey
    double saturation, value;
} Hsv;

Hsv hsv_of_color(Color color);

// Any hue will do. The colour is opaque.
Color hsv_to_color(Hsv hsv);

#endif
