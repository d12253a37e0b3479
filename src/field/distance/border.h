// The points outside a window. One can be nearest to a pixel only if it is nearest to some place on
// the ring of pixels around the window, so that ring stands for them all.
#ifndef FIELD_DISTANCE_BORDER_H
#define FIELD_DISTANCE_BORDER_H

#include "field/distance/cloud.h"

// Both coordinates of a point that is missing. Its square still fits a float.
#define NOWHERE 1e18F

// Top, bottom, left and right.
enum { BORDER_SIDES = 4 };

// Start from {0}.
typedef struct {
    int columns, rows, longest; // with the ring; the greater of the two
    bool is_used;               // whether any point has been added
    Point *bins;                // for each side in turn, the points beyond it, binned along it
    CloudPoint *nearest;        // for each side in turn, `longest` pixels' nearest points
    size_t bin_capacity, nearest_capacity;
} Border;

static inline int border_length(const Border *border, int side) {
    return side < 2 ? border->columns : border->rows;
}

// The row or column that a side lies on.
static inline int border_line(const Border *border, int side) {
    return side % 2 ? border_length(border, 3 - side) - 1 : 0;
}

bool border_reset(Border *border, int width, int height, Error *error);
void border_release(Border *border);

// Adds a point on or beyond the ring, whose first pixel has its centre at (0, 0).
void border_add(Border *border, double column, double row);

// The rest need a point to have been added. This is 1, or more if pixels would overflow a float.
double border_unit(const Border *border);

// Fills `nearest`, from the window's corner and in units of `unit` pixels.
void border_solve(Border *border, double unit);

#endif
