// A clipmap: nested square pages, fine around a group's attractor, each twice as wide as the last.
#ifndef FIELD_CASCADE_PLAN_CLIPMAP_H
#define FIELD_CASCADE_PLAN_CLIPMAP_H

#include <stdint.h>
#include <string.h>

#include "field/cascade/plan/tuning.h"
#include "field/inverse.h"

enum { CLIPMAP_LEVELS_MAX = 32 };

// Page 0 spans `half` each way from `center`. The page at `levels` holds the whole disc. Each page
// after the first has a hole where the one before it lies.
typedef struct {
    Point center;
    double half, scale; // `scale` is 1 / half
    int levels;
} Clipmap;

// Fills a clipmap for each group.
bool clipmap_fit(Clipmap *clipmaps, const Fractal *fractal, Error *error);

// 2 to the power of a small whole number.
static inline double power_of_two(int exponent) {
    const uint64_t bits = (uint64_t)(1023 + exponent) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

// The first page that reaches `reach`, which is measured from the centre in units of `half`.
static inline int clipmap_level(const Clipmap *clipmap, double reach) {
    int64_t bits;
    memcpy(&bits, &reach, sizeof bits);
    const int exponent = (int)(bits >> 52) - 1022, level = exponent > 0 ? exponent : 0;
    return level < clipmap->levels ? level : clipmap->levels;
}

static inline Affine clipmap_from_disc(const Clipmap *clipmap) {
    const double k = clipmap->scale;
    return (Affine){k, 0, 0, k, -k * clipmap->center.x, -k * clipmap->center.y};
}

// A point of the disc in the clipmap's own units.
static inline Point clipmap_point(const Clipmap *clipmap, Point point) {
    return (Point){(point.x - clipmap->center.x) * clipmap->scale,
                   (point.y - clipmap->center.y) * clipmap->scale};
}

#endif
