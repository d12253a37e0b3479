#include "ifs/affine.h"

// Every matrix is a multiple of a rotation plus a multiple of a reflection.
Axes affine_axes(Affine m) {
    const double turning = hypot(m.a + m.d, m.c - m.b) / 2;
    const double flipping = hypot(m.a - m.d, m.c + m.b) / 2;
    const double sum = turning > 0 ? atan2(m.c - m.b, m.a + m.d) : 0;
    const double difference = flipping > 0 ? atan2(m.c + m.b, m.a - m.d) : 0;
    return (Axes){(sum - difference) / 2, turning + flipping, turning - flipping,
                  (sum + difference) / 2};
}

Affine affine_of_axes(Axes axes, Point from, Point to) {
    const double turning = (axes.major + axes.minor) / 2, flipping = (axes.major - axes.minor) / 2;
    const double sum = axes.last + axes.first, difference = axes.last - axes.first;
    const Point p = {turning * cos(sum), turning * sin(sum)};
    const Point q = {flipping * cos(difference), flipping * sin(difference)};
    Affine m = {p.x + q.x, q.y - p.y, p.y + q.y, p.x - q.x, 0, 0};
    const Point image = affine_apply(m, from);
    m.e = to.x - image.x;
    m.f = to.y - image.y;
    return m;
}

Affine affine_thicken(Affine m, double least, Point pivot) {
    if (fabs(affine_determinant(m)) > least * affine_stretch(m))
        return m;
    Axes axes = affine_axes(m);
    // Rounding must not decide whether a singular map becomes a mirror.
    axes.minor = axes.minor < -1e-12 * axes.major ? -least : least;
    axes.major = fmax(axes.major, least);
    return affine_of_axes(axes, pivot, affine_apply(m, pivot));
}

Point affine_fixed_point(Affine m) {
    const Affine inverse = affine_invert((Affine){m.a - 1, m.b, m.c, m.d - 1, m.e, m.f});
    return (Point){inverse.e, inverse.f};
}
