#include "layer/landscape/wedge.h"

#include "gpu/program.h"

Wedge wedge_widened(Wedge wedge, double by) {
    wedge.radius += by;
    for (HalfPlane *side = wedge.sides; side < wedge.sides + WEDGE_SIDES; side++)
        side->least -= by * sqrt(point_square(side->inwards));
    return wedge;
}

Wedge wedge_swept(Wedge wedge, Point way) {
    for (HalfPlane *side = wedge.sides; side < wedge.sides + WEDGE_SIDES; side++)
        side->least += fmin(point_dot(side->inwards, way), 0);
    return wedge;
}

Wedge wedge_turned(Wedge wedge, Point axis) {
    for (HalfPlane *side = wedge.sides; side < wedge.sides + WEDGE_SIDES; side++)
        side->inwards =
            affine_apply((Affine){axis.x, axis.y, -axis.y, axis.x, 0, 0}, side->inwards);
    return wedge;
}

// Bounds on the wedge's x between two values of y. They cross if it has no point there.
static void find_span(const Wedge *wedge, double top, double bottom, double *left, double *right) {
    const double nearest = fmax(fmax(top, -bottom), 0);
    *right = sqrt(fmax(wedge->radius * wedge->radius - nearest * nearest, 0));
    *left = -*right;
    for (const HalfPlane *side = wedge->sides; side < wedge->sides + WEDGE_SIDES; side++) {
        const Point inwards = side->inwards;
        const double least = side->least - fmax(inwards.y * top, inwards.y * bottom);
        if (inwards.x > 0)
            *left = fmax(*left, least / inwards.x);
        else if (inwards.x < 0)
            *right = fmin(*right, least / inwards.x);
        else if (least > 0)
            *right = -INFINITY;
    }
}

// A viewport for each band would cut the triangle in two, and llvmpipe would shade the cut twice.
void wedge_cover(const Wedge *wedge, Gpu *gpu, const Target *target, int bands, const Box *part) {
    const double width = target->width, height = target->height;
    const Box limits = part ? *part : (Box){0, width, 0, height};
    // llvmpipe shades 4 rows at once.
    const int rows = 4 * (int)ceil(height / bands / 4);
    target_bind(target);
    glEnable(GL_SCISSOR_TEST);
    for (int row = 0; row < target->height; row += rows) {
        double left, right;
        find_span(wedge, row / height - 0.5, (row + rows) / height - 0.5, &left, &right);
        left = fmax(floor((left + 0.5) * width), limits.xmin);
        right = fmin(ceil((right + 0.5) * width), limits.xmax);
        const double first = fmax(row, limits.ymin), end = fmin(row + rows, limits.ymax);
        if (left >= right || first >= end)
            continue;
        glScissor((int)left, (int)first, (int)(right - left), (int)(end - first));
        program_cover(gpu);
    }
    glDisable(GL_SCISSOR_TEST);
}

static bool holds(const Wedge *outer, const Wedge *inner) {
    bool does = outer->radius >= inner->radius;
    for (int i = 0; i < WEDGE_SIDES; i++) {
        const HalfPlane a = outer->sides[i], b = inner->sides[i];
        does = does && point_distance(a.inwards, b.inwards) == 0 && a.least <= b.least;
    }
    return does;
}

bool coverage_update(Coverage *coverage, bool has_changed, const Wedge *wanted) {
    if (coverage->was_drawn && !has_changed &&
        (coverage->is_whole || holds(&coverage->wedge, wanted)))
        return false;
    coverage->is_whole = !coverage->was_drawn || !has_changed;
    coverage->wedge = coverage->is_whole ? (Wedge){.radius = 1} : *wanted;
    coverage->was_drawn = true;
    return true;
}
