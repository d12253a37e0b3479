#include "field/distance/border.h"

#include <string.h>

#include "base/memory.h"

#define UNIT_REACH 1e12

// Along a side there are two bins to a pixel. Past its ends they widen, 256 to each doubling of
// the distance, up to 2^64 pixels.
enum { OCTAVE_BITS = 8, END_BINS = 57 << OCTAVE_BITS };

static size_t bin_count(const Border *border) {
    return 2 * (size_t)border->longest + 2 * END_BINS;
}

bool border_reset(Border *border, int width, int height, Error *error) {
    border->columns = width + 2;
    border->rows = height + 2;
    border->longest = width > height ? border->columns : border->rows;
    border->is_used = false;
    return memory_reserve(&border->bins, &border->bin_capacity, BORDER_SIDES * bin_count(border),
                          sizeof(Point), error) &&
           memory_reserve(&border->nearest, &border->nearest_capacity,
                          BORDER_SIDES * (size_t)border->longest, sizeof(CloudPoint), error);
}

void border_release(Border *border) {
    free(border->bins);
    free(border->nearest);
    *border = (Border){0};
}

// A float's bits rise as its logarithm does.
static int end_bin(double excess) {
    const float value = excess < 1e19 ? (float)excess + 128 : 1e19F;
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (int)(bits >> (23 - OCTAVE_BITS)) - ((127 + 7) << OCTAVE_BITS);
}

// `along` counts from the side's first pixel, and `beyond` outwards from the side.
static void add_to_side(Border *border, int side, double along, double beyond) {
    const int length = border_length(border, side);
    const int bin = along < 0         ? END_BINS - 1 - end_bin(-along)
                    : along >= length ? END_BINS + 2 * length + end_bin(along - length)
                                      : END_BINS + (int)(2 * along);
    Point *kept = &border->bins[(size_t)side * bin_count(border) + (size_t)bin];
    if (beyond < kept->y)
        *kept = (Point){along, beyond};
}

void border_add(Border *border, double column, double row) {
    for (size_t i = 0; !border->is_used && i < BORDER_SIDES * bin_count(border); i++)
        border->bins[i] = (Point){0, INFINITY};
    border->is_used = true;
    if (row <= 0)
        add_to_side(border, 0, column, -row);
    else if (row >= border->rows - 1)
        add_to_side(border, 1, column, row - (border->rows - 1));
    if (column <= 0)
        add_to_side(border, 2, row, -column);
    else if (column >= border->columns - 1)
        add_to_side(border, 3, row, column - (border->columns - 1));
}

double border_unit(const Border *border) {
    double least = INFINITY;
    for (size_t i = 0; i < BORDER_SIDES * bin_count(border); i++)
        if (border->bins[i].y < least)
            least = fmin(least, border->bins[i].y + fabs(border->bins[i].x));
    return least > UNIT_REACH && isfinite(least) ? least / UNIT_REACH : 1;
}

// Solves pixels `first` to `last` of a side. Their nearest points lie in order among the bins
// `low` to `high`, so the middle pixel's halves the search.
static void solve_side(Border *border, double unit, int side, int first, int last, const Point *low,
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
    const float along = (float)((best->x - 0.5) / unit);
    const float across =
        (float)((border_line(border, side) - 0.5 + (side % 2 ? best->y : -best->y)) / unit);
    border->nearest[side * border->longest + middle] =
        side < 2 ? (CloudPoint){along, across} : (CloudPoint){across, along};
    solve_side(border, unit, side, first, middle - 1, low, best);
    solve_side(border, unit, side, middle + 1, last, best, high);
}

void border_solve(Border *border, double unit) {
    for (int i = 0; i < BORDER_SIDES * border->longest; i++)
        border->nearest[i] = (CloudPoint){NOWHERE, NOWHERE};
    for (int side = 0; side < BORDER_SIDES; side++) {
        const Point *bins = &border->bins[(size_t)side * bin_count(border)];
        solve_side(border, unit, side, 0, border_length(border, side) - 1, bins,
                   bins + bin_count(border) - 1);
    }
}
