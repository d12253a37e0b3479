#include "field/near_identity/lattice.h"

// Across more rows than this, the points are taken to fill their half of the plane.
enum { ROWS_MAX = 8 };
// The powers that thinning tries, and by how much it may widen the gaps.
enum { THINNINGS_MAX = 400 };
static const double WIDENING = 1.3;

// A side is the small difference of large multiples, so it is made afresh from them each time.
typedef struct {
    long double power, turns;
} LatticeSide;

static Point side_place(Point step, LatticeSide side) {
    return (Point){(double)(side.power * step.x),
                   (double)(side.power * step.y + side.turns * 2 * M_PIl)};
}

// Lagrange's reduction, which is Euclid's algorithm for vectors.
Lattice lattice_of_step(Point step) {
    LatticeSide shorter = {1, 0}, longer = {0, 1};
    for (;;) {
        const Point p = side_place(step, shorter);
        const double times = round(point_dot(p, side_place(step, longer)) / point_dot(p, p));
        longer = (LatticeSide){longer.power - times * shorter.power,
                               longer.turns - times * shorter.turns};
        if (!(point_square(side_place(step, longer)) < point_dot(p, p)))
            break;
        const LatticeSide kept = shorter;
        shorter = longer;
        longer = kept;
    }
    if (shorter.power < 0)
        shorter = (LatticeSide){-shorter.power, -shorter.turns};
    const Point p = side_place(step, shorter), q = side_place(step, longer);
    const Affine from_cell = {p.x, q.x, p.y, q.y, 0, 0};
    return (Lattice){.step = step,
                     .sides = {p, q},
                     .powers = {(double)shorter.power, (double)longer.power},
                     .lengths = {hypot(p.x, p.y), hypot(q.x, q.y)},
                     .height = fabs(affine_determinant(from_cell)) / hypot(p.x, p.y),
                     .slant = point_dot(p, q) / point_dot(p, p),
                     .to_cell = affine_invert(from_cell)};
}

Lattice lattice_thin(const Lattice *lattice, double gap) {
    const double most = floor(fmax(gap / lattice->lengths[0], 1) * fmax(gap / lattice->height, 1));
    const double widest = fmax(1.001 * lattice->height, WIDENING * gap);
    // Neighbouring powers can have like faults, so the strides between those tried grow.
    long long power = (long long)most;
    for (int i = 0; i < THINNINGS_MAX && power > 1; i++) {
        const long double turn = remainderl((long double)power * lattice->step.y, 2 * M_PIl);
        const Lattice thin =
            lattice_of_step((Point){(double)power * lattice->step.x, (double)turn});
        if (thin.height <= widest)
            return thin;
        power -= 1 + (long long)((double)power * i / (THINNINGS_MAX * THINNINGS_MAX / 8.0));
    }
    return *lattice;
}

LatticeGaps lattice_gaps(const Lattice *lattice, Point place, double limit) {
    const double rows = limit / lattice->height;
    if (2 * rows > ROWS_MAX)
        return (LatticeGaps){greater(place.x, 0), greater(-place.x, 0)};
    const Point cell = affine_apply(lattice->to_cell, place);
    LatticeGaps squares = {INFINITY, INFINITY};
    const long long last = (long long)whole_below(cell.y + rows);
    for (long long j = (long long)whole_below(cell.y - rows) + 1; j <= last; j++) {
        const double up = cell.y - (double)j, middle = cell.x + up * lattice->slant;
        const double first = lattice_first_column(lattice, (double)j);
        const double nearest = whole_below(middle + 0.5);
        const Point present = {(greater(nearest, first) - middle) * lattice->lengths[0],
                               up * lattice->height};
        const Point missing = {(lesser(nearest, first - 1) - middle) * lattice->lengths[0],
                               present.y};
        squares.present = lesser(squares.present, point_square(present));
        squares.missing = lesser(squares.missing, point_square(missing));
    }
    return (LatticeGaps){sqrt(squares.present), sqrt(squares.missing)};
}
