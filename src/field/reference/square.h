// What the published methods share: a square of texels over the whole disc, for each group.
#ifndef FIELD_REFERENCE_SQUARE_H
#define FIELD_REFERENCE_SQUARE_H

#include "field/inverse.h"

// The side of each square: about a texel a pixel, as a power of two, with the texels of all the
// groups together fitting a square of side `most`.
int square_side(const FieldRequest *request, int most);

// Refuses an index field, a view too small for such squares to resolve, and `passes` over them
// that would apply more than `work_max` maps.
bool square_check(const FieldRequest *request, const char *method, int most, double passes,
                  double work_max, Error *error);

// How many passes bring the field to its ceiling, where the slowest map leads.
double square_passes(const Fractal *fractal);

// The point of the disc's plane at the centre of a texel.
static inline Point square_point(int side, int column, int row) {
    return (Point){(2.0 * column + 1) / side - 1, (2.0 * row + 1) / side - 1};
}

// The four texels around a point of the disc: the first one's index, and the weights of the
// next column and row.
typedef struct {
    size_t index;
    double right, down;
} SquareCell;

static inline SquareCell square_cell(int side, Point point) {
    const double x = (point.x + 1) * side / 2 - 0.5, y = (point.y + 1) * side / 2 - 0.5;
    const int column = x < side - 2 ? (int)x : side - 2, row = y < side - 2 ? (int)y : side - 2;
    return (SquareCell){(size_t)row * (size_t)side + (size_t)column, x - column, y - row};
}

static inline double square_mix(SquareCell cell, double a, double b, double c, double d) {
    const double upper = a + (b - a) * cell.right, lower = c + (d - c) * cell.right;
    return upper + (lower - upper) * cell.down;
}

#endif
