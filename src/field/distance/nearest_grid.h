// For each pixel of a window, the nearest of many points, which may lie anywhere.
#ifndef FIELD_DISTANCE_NEAREST_GRID_H
#define FIELD_DISTANCE_NEAREST_GRID_H

#include "field/distance/border.h"

// Start from {0}. Coordinates are in pixels, so that the first pixel's centre is (0.5, 0.5).
typedef struct {
    int columns, rows; // the window's, and a border of one pixel
    CloudPoint *nearest;
    float *squares; // of the distances to them
    Border border;
    size_t nearest_capacity, square_capacity;
    double unit; // in pixels: what `nearest` is measured in. Above 1 if floats would overflow
} NearestGrid;

bool nearest_grid_reset(NearestGrid *grid, int width, int height, Error *error);
void nearest_grid_release(NearestGrid *grid);

void nearest_grid_add(NearestGrid *grid, Affine to_pixels, const CloudPoint *points, size_t count);

// Whether each pixel of a rectangle has a point so near that it counts as on the attractor.
bool nearest_grid_is_solid(const NearestGrid *grid, Box rectangle);

// Gives every pixel its nearest point, once all are added.
void nearest_grid_propagate(NearestGrid *grid);

#endif
