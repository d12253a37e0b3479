// One colour.
#ifndef BASE_COLOR_H
#define BASE_COLOR_H

#include <math.h>

// sRGB-encoded, 0 to 1, with straight alpha.
typedef struct {
    float red, green, blue, alpha;
} Color;

// Held to what a channel can be.
static inline float color_level(double value) {
    return (float)fmin(fmax(value, 0), 1);
}

// Blends the encoded values.
static inline Color color_mix(Color a, Color b, float share) {
    return (Color){a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                   a.blue + share * (b.blue - a.blue), a.alpha + share * (b.alpha - a.alpha)};
}

// An opaque colour from 0xRRGGBB.
static inline Color color_of_hex(unsigned rgb) {
    return (Color){(rgb >> 16) / 255.0F, (rgb >> 8 & 255) / 255.0F, (rgb & 255) / 255.0F, 1};
}

#endif
