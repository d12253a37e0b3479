// Points as complex numbers. The logarithm of one is its place: x is ln(radius), and y the angle.
#ifndef FIELD_NEAR_IDENTITY_POLAR_H
#define FIELD_NEAR_IDENTITY_POLAR_H

#include "field/inverse.h"

static inline Point polar_place(Point p) {
    return (Point){0.5 * log(point_square(p) + 1e-300), atan2(p.y, p.x)};
}

static inline Point polar_point(Point place) {
    const double radius = exp(place.x);
    return (Point){radius * cos(place.y), radius * sin(place.y)};
}

static inline Point polar_times(Point p, Point q) {
    return (Point){p.x * q.x - p.y * q.y, p.x * q.y + p.y * q.x};
}

// As floor(), for numbers that fit a long long.
static inline double whole_below(double x) {
    const double whole = (double)(long long)x;
    return whole > x ? whole - 1 : whole;
}

#endif
