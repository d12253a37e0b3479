#include "field/cascade/plan/clipmap.h"

#include "base/memory.h"
#include "ifs/bounds.h"

static double half_of(Box box) {
    return box.xmin > box.xmax ? 0 : fmax(box.xmax - box.xmin, box.ymax - box.ymin) / 2;
}

bool clipmap_fit(Clipmap *clipmaps, const Fractal *fractal, Error *error) {
    const int count = fractal->geometry.system.group_count;
    const Disc disc = fractal->disc;
    Box *boxes = memory_alloc((size_t)count, sizeof *boxes, error);
    if (!boxes || !bounds_boxes(&fractal->geometry.system, 0.02, boxes, error)) {
        free(boxes);
        return false;
    }
    double widest = 0;
    for (int i = 0; i < count; i++)
        widest = fmax(widest, half_of(boxes[i]) / disc.radius);
    // A single point, or nothing at all, has no size to go by.
    const double least = (widest > 1e-7 ? widest : 1) / 16;
    for (int i = 0; i < count; i++) {
        const Box box = boxes[i];
        Clipmap *clipmap = &clipmaps[i];
        *clipmap = (Clipmap){.half = CLIPMAP_MARGIN * fmax(half_of(box) / disc.radius, least)};
        if (box.xmin <= box.xmax)
            clipmap->center = (Point){((box.xmin + box.xmax) / 2 - disc.center.x) / disc.radius,
                                      ((box.ymin + box.ymax) / 2 - disc.center.y) / disc.radius};
        clipmap->scale = 1 / clipmap->half;
        const double reach = 1 + fmax(fabs(clipmap->center.x), fabs(clipmap->center.y));
        clipmap->levels = (int)fmax(0, floor(log2(reach * clipmap->scale)) + 1);
    }
    free(boxes);
    return true;
}
