// A rectangle's image under a word, and how far that lies from the origin.
#ifndef FIELD_CASCADE_PLAN_PARALLELOGRAM_H
#define FIELD_CASCADE_PLAN_PARALLELOGRAM_H

#include "field/cascade/plan/clipmap.h"
#include "field/cascade/plan/words.h"

typedef struct {
    Point center, across, down; // the last two are half sides
} Parallelogram;

static inline Parallelogram parallelogram_of(const Word *word, Box area) {
    const Affine m = word->back;
    const double half_width = (area.xmax - area.xmin) / 2,
                 half_height = (area.ymax - area.ymin) / 2;
    return (Parallelogram){
        affine_apply(m, (Point){area.xmin + half_width, area.ymin + half_height}),
        {m.a * half_width, m.c * half_width},
        {m.b * half_height, m.d * half_height}};
}

static inline Point parallelogram_corner(Parallelogram image, int corner) {
    const double right = corner & 1 ? 1 : -1, down = corner & 2 ? 1 : -1;
    return (Point){image.center.x + right * image.across.x + down * image.down.x,
                   image.center.y + right * image.across.y + down * image.down.y};
}

static inline Box parallelogram_box(Parallelogram image) {
    const double x = fabs(image.across.x) + fabs(image.down.x);
    const double y = fabs(image.across.y) + fabs(image.down.y);
    return (Box){image.center.x - x, image.center.x + x, image.center.y - y, image.center.y + y};
}

static inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

// How far the origin lies outside the strip that `side` sweeps along `other`, times |side|. A long
// thin image may pass far from a point that its box contains.
static inline double strip_gap(Point center, Point side, Point other) {
    return greater(fabs(cross(side, center)) - fabs(cross(side, other)), 0);
}

static inline double farthest_square(Parallelogram image) {
    double most = 0;
    for (int corner = 0; corner < 4; corner++)
        most = greater(most, point_square(parallelogram_corner(image, corner)));
    return most;
}

// The half side of the largest square at the origin that the image keeps out of.
static inline double clearance(Parallelogram image, Box box) {
    const double gap = greater(greater(box.xmin, -box.xmax), greater(box.ymin, -box.ymax));
    const double first = strip_gap(image.center, image.across, image.down) /
                         (fabs(image.across.x) + fabs(image.across.y));
    const double second = strip_gap(image.center, image.down, image.across) /
                          (fabs(image.down.x) + fabs(image.down.y));
    return greater(gap, greater(first, second));
}

static inline Parallelogram parallelogram_in_clipmap(Parallelogram image, const Clipmap *clipmap) {
    const double k = clipmap->scale;
    return (Parallelogram){clipmap_point(clipmap, image.center),
                           {image.across.x * k, image.across.y * k},
                           {image.down.x * k, image.down.y * k}};
}

#endif
