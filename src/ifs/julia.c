#include "ifs/julia.h"

#include <complex.h>

// Each level doubles the points that a box is judged from, and the time.
enum { PREIMAGE_DEPTH = 9 };

// The disc must hold its own preimage: R >= |center| + sqrt(R + |center - c|).
double julia_radius(Point c, Point center) {
    const double offset = hypot(center.x, center.y);
    return offset + 0.5 + sqrt(0.25 + offset + point_distance(center, c));
}

static Box preimage_box(double complex z, double complex c, Affine turn, int depth) {
    const double complex root = csqrt(z - c);
    const Point p = affine_apply(turn, (Point){creal(root), cimag(root)});
    const Box box = {-fabs(p.x), fabs(p.x), -fabs(p.y), fabs(p.y)};
    if (depth == 1)
        return box;
    return box_join(box, box_join(preimage_box(root, c, turn, depth - 1),
                                  preimage_box(-root, c, turn, depth - 1)));
}

// Preimages of the repelling fixed point lie in the set, and crowd towards its tips.
Box julia_box(Point c, Affine turn) {
    const double complex constant = c.x + c.y * I;
    return preimage_box(0.5 + csqrt(0.25 - constant), constant, turn, PREIMAGE_DEPTH);
}
