#include "base/hsv.h"

#include <math.h>

Hsv hsv_of_color(Color c) {
    const double top = fmaxf(c.red, fmaxf(c.green, c.blue));
    const double range = top - fminf(c.red, fminf(c.green, c.blue));
    if (range < 1e-4)
        return (Hsv){0, 0, top};
    const double sixths = c.red == top     ? (c.green - c.blue) / range
                          : c.green == top ? 2 + (c.blue - c.red) / range
                                           : 4 + (c.red - c.green) / range;
    return (Hsv){sixths / 6 + (sixths < 0), range / top, top};
}

// `offset` is 5 for red, 3 for green and 1 for blue.
static float channel(Hsv c, double offset) {
    const double k = fmod(offset + 6 * (c.hue - floor(c.hue)), 6);
    return color_level(c.value * (1 - c.saturation * color_level(fmin(k, 4 - k))));
}

Color hsv_to_color(Hsv hsv) {
    return (Color){channel(hsv, 5), channel(hsv, 3), channel(hsv, 1), 1};
}
