// Drawing pieces of an attractor into a grid, as clouds of points.
#ifndef FIELD_DISTANCE_PLOT_H
#define FIELD_DISTANCE_PLOT_H

#include "field/distance/nearest_grid.h"
#include "field/distance/piece.h"

typedef struct {
    Clouds clouds;
    NearestGrid *grid;
    Box window;
    bool inside_done; // only what lies outside the window is still to be drawn
} Plot;

static inline int plot_level(const Plot *plot, const Piece *piece) {
    return clouds_level(&plot->clouds, piece->group, piece->cell);
}

// Its cloud must have grown to its level.
static inline void plot_add(Plot *plot, const Piece *piece) {
    const Cloud *cloud = &plot->clouds.of[piece->group];
    const Affine centered = {1, 0, 0, 1, cloud->center.x, cloud->center.y};
    nearest_grid_add(plot->grid, affine_compose(piece->to_pixels, centered), cloud->points,
                     cloud->counts[plot_level(plot, piece)]);
}

// What a list of pieces may cost, in the units of tuning.h.
static inline double plot_cost_max(Box window) {
    return COST_BASE + PIXEL_COST * window.xmax * window.ymax;
}

#endif
