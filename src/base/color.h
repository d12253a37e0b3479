// One colour.
#ifndef BASE_COLOR_H
#define BASE_COLOR_H

// sRGB-encoded, 0 to 1, with straight alpha.
typedef struct {
    float red, green, blue, alpha;
} Color;

#endif
