// Points are carried from pixel to pixel in two sweeps (Danielsson, Computer Graphics and Image
// Processing 14, 1980). A point outside the window can be nearest to a pixel only if it is nearest
// to some place on the border, so the border is solved first.
#include "field/distance/nearest_grid.h"

#include <string.h>

#include "base/memory.h"

#define NOWHERE 1e18F
#define UNIT_REACH 1e12

// Along a side there are two bins to a pixel. Past its ends they widen, 256 to each doubling of
// the distance, up to 2^64 pixels.
enum { SIDES = 4, OCTAVE_BITS = 8, END_BINS = 57 << OCTAVE_BITS };

static int side_length(const NearestGrid *grid, int side) {
    return side < 2 ? grid->columns : grid->rows;
}

static size_t bin_count(const NearestGrid *grid) {
    return 2 * (size_t)(grid->columns > grid->rows ? grid->columns : grid->rows) + 2 * END_BINS;
}

bool nearest_grid_reset(NearestGrid *grid, int width, int height, Error *error) {
    grid->columns = width + 2;
    grid->rows = height + 2;
    grid->unit = 1;
    const size_t count = (size_t)grid->columns * (size_t)grid->rows, bins = SIDES * bin_count(grid);
    if (!memory_reserve(&grid->nearest, &grid->nearest_capacity, count, sizeof(CloudPoint),
                        error) ||
        !memory_reserve(&grid->squares, &grid->square_capacity, count, sizeof(float), error) ||
        !memory_reserve(&grid->outside, &grid->outside_capacity, bins, sizeof(Point), error))
        return false;
    for (size_t i = 0; i < count; i++) {
        grid->nearest[i] = (CloudPoint){NOWHERE, NOWHERE};
        grid->squares[i] = NOWHERE * NOWHERE;
    }
    for (size_t i = 0; i < bins; i++)
        grid->outside[i] = (Point){0, INFINITY};
    return true;
}

void nearest_grid_release(NearestGrid *grid) {
    free(grid->nearest);
    free(grid->squares);
    free(grid->outside);
    *grid = (NearestGrid){0};
}

// A float's bits rise as its logarithm does.
static int end_bin(double excess) {
    const float value = excess < 1e19 ? (float)excess + 128 : 1e19F;
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (int)(bits >> (23 - OCTAVE_BITS)) - ((127 + 7) << OCTAVE_BITS);
}

// `along` counts from the side's first pixel, and `beyond` outwards from the side.
static void add_to_side(NearestGrid *grid, int side, double along, double beyond) {
    const int length = side_length(grid, side);
    const int bin = along < 0         ? END_BINS - 1 - end_bin(-along)
                    : along >= length ? END_BINS + 2 * length + end_bin(along - length)
                                      : END_BINS + (int)(2 * along);
    Point *kept = &grid->outside[(size_t)side * bin_count(grid) + (size_t)bin];
    if (beyond < kept->y)
        *kept = (Point){along, beyond};
}

static void add_outside(NearestGrid *grid, double column, double row) {
    if (row <= 0)
        add_to_side(grid, 0, column, -row);
    else if (row >= grid->rows - 1)
        add_to_side(grid, 1, column, row - (grid->rows - 1));
    if (column <= 0)
        add_to_side(grid, 2, row, -column);
    else if (column >= grid->columns - 1)
        add_to_side(grid, 3, row, column - (grid->columns - 1));
}

static inline void offer(const NearestGrid *grid, size_t at, float square, CloudPoint point) {
    if (square < grid->squares[at]) {
        grid->squares[at] = square;
        grid->nearest[at] = point;
    }
}

// Each point goes to the four pixels around it, so that none is lost that is nearest to one.
void nearest_grid_add(NearestGrid *grid, Affine to_pixels, const CloudPoint *points, size_t count) {
    const NearestGrid local = *grid;
    const double right = local.columns - 1, bottom = local.rows - 1;
    for (size_t i = 0; i < count; i++) {
        const Point p = affine_apply(to_pixels, (Point){points[i].x, points[i].y});
        const double x = p.x + 0.5, y = p.y + 0.5;
        if (!(x > 0 && x < right && y > 0 && y < bottom)) {
            add_outside(grid, x, y);
            continue;
        }
        const int column = (int)x, row = (int)y;
        const float u = (float)(x - column), v = (float)(y - row);
        const size_t at = (size_t)row * (size_t)local.columns + (size_t)column;
        const CloudPoint point = {(float)p.x, (float)p.y};
        offer(&local, at, u * u + v * v, point);
        offer(&local, at + 1, (1 - u) * (1 - u) + v * v, point);
        offer(&local, at + (size_t)local.columns, u * u + (1 - v) * (1 - v), point);
        offer(&local, at + (size_t)local.columns + 1, (1 - u) * (1 - u) + (1 - v) * (1 - v), point);
    }
}

bool nearest_grid_is_solid(const NearestGrid *grid, Box rectangle) {
    for (int row = (int)rectangle.ymin + 1; row <= (int)rectangle.ymax; row++)
        for (int column = (int)rectangle.xmin + 1; column <= (int)rectangle.xmax; column++)
            if (grid->squares[(size_t)row * (size_t)grid->columns + (size_t)column] > 0.25F)
                return false;
    return true;
}

static inline float square_to(CloudPoint point, float x, float y) {
    return (point.x - x) * (point.x - x) + (point.y - y) * (point.y - y);
}

// Solves pixels `first` to `last` of a side. Their nearest points lie in order among the bins
// `low` to `high`, so the middle pixel's halves the search.
static void solve_side(NearestGrid *grid, int side, int first, int last, const Point *low,
                       const Point *high) {
    if (first > last)
        return;
    const int middle = (first + last) / 2;
    const Point *best = low;
    double least = INFINITY;
    for (const Point *p = low; p <= high; p++) {
        const double square = (p->x - middle) * (p->x - middle) + p->y * p->y;
        if (square < least) {
            least = square;
            best = p;
        }
    }
    if (isinf(least))
        return;
    const int line = side % 2 ? side_length(grid, 3 - side) - 1 : 0;
    const float along = (float)((best->x - 0.5) / grid->unit);
    const float across = (float)((line - 0.5 + (side % 2 ? best->y : -best->y)) / grid->unit);
    const int column = side < 2 ? middle : line, row = side < 2 ? line : middle;
    const CloudPoint point = side < 2 ? (CloudPoint){along, across} : (CloudPoint){across, along};
    offer(grid, (size_t)row * (size_t)grid->columns + (size_t)column,
          square_to(point, (float)column - 0.5F, (float)row - 0.5F), point);
    solve_side(grid, side, first, middle - 1, low, best);
    solve_side(grid, side, middle + 1, last, best, high);
}

static void solve_border(NearestGrid *grid) {
    const size_t bins = bin_count(grid), count = (size_t)grid->columns * (size_t)grid->rows;
    double least = INFINITY;
    for (size_t i = 0; i < SIDES * bins; i++)
        if (grid->outside[i].y < least)
            least = fmin(least, grid->outside[i].y + fabs(grid->outside[i].x));
    if (least > UNIT_REACH && isfinite(least)) {
        size_t empty = 0;
        while (empty < count && grid->squares[empty] > 2)
            empty++;
        grid->unit = empty == count ? least / UNIT_REACH : 1;
    }
    for (int side = 0; side < SIDES; side++) {
        const Point *outside = &grid->outside[(size_t)side * bins];
        solve_side(grid, side, 0, side_length(grid, side) - 1, outside, outside + bins - 1);
    }
}

// Offers each pixel of a row the points of the three that touch it in the row `from`, and of the
// pixel before it. Then does the same from the other end, for the pixel after it.
static void sweep_row(const NearestGrid *grid, int row, int from) {
    const int last = grid->columns - 1;
    CloudPoint *points = &grid->nearest[(size_t)row * (size_t)grid->columns];
    float *squares = &grid->squares[(size_t)row * (size_t)grid->columns];
    const CloudPoint *near = &grid->nearest[(size_t)from * (size_t)grid->columns];
    const float y = (float)row - 0.5F;
    for (int i = 0; i <= last; i++) {
        const float x = (float)i - 0.5F;
        const CloudPoint *offers[] = {&near[i - (i > 0)], &near[i], &near[i + (i < last)]};
        const CloudPoint *best = &points[i];
        float least = squares[i];
        for (int k = 0; k < 3; k++) {
            const float square = square_to(*offers[k], x, y);
            best = square < least ? offers[k] : best;
            least = square < least ? square : least;
        }
        points[i] = *best;
        squares[i] = least;
    }
    for (int step = 1; step >= -1; step -= 2) {
        for (int i = step > 0 ? 1 : last - 1; i >= 0 && i <= last; i += step) {
            const float square = square_to(points[i - step], (float)i - 0.5F, y);
            if (square < squares[i]) {
                squares[i] = square;
                points[i] = points[i - step];
            }
        }
    }
}

void nearest_grid_propagate(NearestGrid *grid) {
    solve_border(grid);
    for (int row = 1; row < grid->rows; row++)
        sweep_row(grid, row, row - 1);
    for (int row = grid->rows - 2; row >= 0; row--)
        sweep_row(grid, row, row + 1);
}
