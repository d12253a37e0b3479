// Nested square pages: fine around a group's attractor, and twice as wide at each level out.
#ifndef FIELD_CASCADE_NEST_H
#define FIELD_CASCADE_NEST_H

#include <stdint.h>
#include <string.h>

#include "field/inverse.h"

enum { NEST_LEVELS_MAX = 32 };

// Page 0 spans `half` each way from `center`. The page at `levels` holds the whole disc. Each page
// after the first has a hole where the one before it lies.
typedef struct {
    Point center;
    double half, scale; // `scale` is 1 / half
    int levels;
} Nest;

// Fills a nest for each group.
bool nest_fit(Nest *nests, const Fractal *fractal, Error *error);

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

// 2 to the power of a small whole number.
static inline double power_of_two(int exponent) {
    const uint64_t bits = (uint64_t)(1023 + exponent) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

// The first page that reaches `reach`, which is measured from the centre in units of `half`.
static inline int nest_level(const Nest *nest, double reach) {
    if (reach < 1)
        return 0;
    uint64_t bits;
    memcpy(&bits, &reach, sizeof bits);
    const int level = (int)(bits >> 52) - 1022;
    return level < nest->levels ? level : nest->levels;
}

static inline Affine nest_from_disc(const Nest *nest) {
    const double k = nest->scale;
    return (Affine){k, 0, 0, k, -k * nest->center.x, -k * nest->center.y};
}

// A point of the disc in the nest's own units.
static inline Point nest_point(const Nest *nest, Point point) {
    return (Point){(point.x - nest->center.x) * nest->scale,
                   (point.y - nest->center.y) * nest->scale};
}

#endif
