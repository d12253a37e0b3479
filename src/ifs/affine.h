// Points and affine maps of the plane, and the little of space that is needed.
#ifndef IFS_AFFINE_H
#define IFS_AFFINE_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y;
} Point;

// x' = ax + by + e and y' = cx + dy + f.
typedef struct {
    double a, b, c, d, e, f;
} Affine;

typedef struct {
    Point center;
    double radius;
} Disc;

typedef struct {
    double xmin, xmax, ymin, ymax;
} Box;

// A map of space, which can be bounded though not drawn: a 3x3 matrix by rows, then a translation.
typedef struct {
    double matrix[3][3], shift[3];
} SpaceMap;

// The least and the greatest x, y and z.
typedef struct {
    double low[3], high[3];
} SpaceBox;

#define AFFINE_IDENTITY ((Affine){1, 0, 0, 1, 0, 0})

// These two are far quicker than fmin() and fmax(), which must mind NaN.
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double lerp(double from, double to, double amount) {
    return from + (to - from) * amount;
}

static inline double point_dot(Point p, Point q) {
    return p.x * q.x + p.y * q.y;
}

static inline double point_square(Point p) {
    return point_dot(p, p);
}

static inline double point_distance(Point p, Point q) {
    return sqrt((p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y));
}

static inline Point affine_apply(Affine m, Point p) {
    return (Point){m.a * p.x + m.b * p.y + m.e, m.c * p.x + m.d * p.y + m.f};
}

// About the origin, anticlockwise.
static inline Affine affine_rotation(double radians) {
    return (Affine){cos(radians), -sin(radians), sin(radians), cos(radians), 0, 0};
}

// The same map in a plane whose y points the other way.
static inline Affine affine_flip(Affine m) {
    return (Affine){m.a, 0 - m.b, 0 - m.c, m.d, m.e, 0 - m.f};
}

static inline bool affine_is_identity(Affine m) {
    return m.a == 1 && m.b == 0 && m.c == 0 && m.d == 1 && m.e == 0 && m.f == 0;
}

// The map that applies `inner`, then `outer`.
static inline Affine affine_compose(Affine outer, Affine inner) {
    const Point shift = affine_apply(outer, (Point){inner.e, inner.f});
    return (Affine){outer.a * inner.a + outer.b * inner.c,
                    outer.a * inner.b + outer.b * inner.d,
                    outer.c * inner.a + outer.d * inner.c,
                    outer.c * inner.b + outer.d * inner.d,
                    shift.x,
                    shift.y};
}

// With its matrix turned clockwise and its translation as it was, as flam3 animates a map.
static inline Affine affine_spin(Affine m, double degrees) {
    const Affine turn = affine_rotation(-fmod(degrees, 360) * M_PI / 180);
    Affine spun = affine_compose(turn, m);
    spun.e = m.e;
    spun.f = m.f;
    return spun;
}

static inline double affine_determinant(Affine m) {
    return m.a * m.d - m.b * m.c;
}

// `m` must not be singular.
static inline Affine affine_invert(Affine m) {
    const double k = 1 / affine_determinant(m);
    const double a = m.d * k, b = -m.b * k, c = -m.c * k, d = m.a * k;
    return (Affine){a, b, c, d, -(a * m.e + b * m.f), -(c * m.e + d * m.f)};
}

// The largest singular value: the most that `m` stretches any direction.
static inline double affine_stretch(Affine m) {
    return (sqrt((m.a + m.d) * (m.a + m.d) + (m.c - m.b) * (m.c - m.b)) +
            sqrt((m.a - m.d) * (m.a - m.d) + (m.c + m.b) * (m.c + m.b))) /
           2;
}

// A singular value decomposition: a turn by `first`, a scaling of x by `major` and y by `minor`,
// and a turn by `last`. Angles are in radians. |minor| <= major; a mirror's `minor` is negative.
typedef struct {
    double first, major, minor, last;
} Axes;

Axes affine_axes(Affine m);

// The map with these axes that sends `from` to `to`.
Affine affine_of_axes(Axes axes, Point from, Point to);

// Raises both singular values to at least `least`, keeping the image of `pivot` where it is.
Affine affine_thicken(Affine m, double least, Point pivot);

// `m` must not have an eigenvalue of 1.
Point affine_fixed_point(Affine m);

#define BOX_EMPTY ((Box){INFINITY, -INFINITY, INFINITY, -INFINITY})

static inline Box box_join(Box p, Box q) {
    return (Box){fmin(p.xmin, q.xmin), fmax(p.xmax, q.xmax), fmin(p.ymin, q.ymin),
                 fmax(p.ymax, q.ymax)};
}

static inline double box_longer_side(Box box) {
    return fmax(box.xmax - box.xmin, box.ymax - box.ymin);
}

static inline Point box_center(Box box) {
    return (Point){(box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2};
}

#endif
