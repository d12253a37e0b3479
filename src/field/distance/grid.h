// For each pixel of a window, the nearest of many points, which may lie anywhere.
#ifndef FIELD_DISTANCE_GRID_H
#define FIELD_DISTANCE_GRID_H

#include "field/distance/cloud.h"

// Start from {0}. Coordinates are in pixels, so that the first pixel's centre is (0.5, 0.5).
typedef struct {
    int columns, rows; // the window's, and a border of one pixel
    Dot *nearest;
    float *squares; // of the distances to them
    Point *fringe;  // for each side in turn, the points beyond it, binned along it
    size_t nearest_capacity, square_capacity, fringe_capacity;
    double unit; // in pixels: what `nearest` is measured in. Above 1 if floats would overflow
} Grid;

bool grid_reset(Grid *grid, int width, int height, Error *error);
void grid_release(Grid *grid);

void grid_add(Grid *grid, Affine to_pixels, const Dot *dots, size_t count);

// Whether each pixel of a rectangle has a point so near that it counts as on the attractor.
bool grid_is_solid(const Grid *grid, Box rectangle);

// Gives every pixel its nearest point, once all are added.
void grid_spread(Grid *grid);

#endif
