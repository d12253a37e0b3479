#include "field/cascade/nest.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ifs/bounds.h"

// Room between the attractor and the first page's edge, where the texels grow.
static const double MARGIN = 1.15;

static double half_of(Box box) {
    return box.xmin > box.xmax ? 0 : fmax(box.xmax - box.xmin, box.ymax - box.ymin) / 2;
}

bool nest_fit(Nest *nests, const Fractal *fractal, Error *error) {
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
        Nest *nest = &nests[i];
        *nest = (Nest){.half = MARGIN * fmax(half_of(box) / disc.radius, least)};
        if (box.xmin <= box.xmax)
            nest->center = (Point){((box.xmin + box.xmax) / 2 - disc.center.x) / disc.radius,
                                   ((box.ymin + box.ymax) / 2 - disc.center.y) / disc.radius};
        nest->scale = 1 / nest->half;
        const double reach = 1 + fmax(fabs(nest->center.x), fabs(nest->center.y));
        nest->levels = (int)fmax(0, floor(log2(reach * nest->scale)) + 1);
    }
    free(boxes);
    return true;
}
