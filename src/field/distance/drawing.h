// Drawing pieces of an attractor into a grid, as clouds of points.
#ifndef FIELD_DISTANCE_DRAWING_H
#define FIELD_DISTANCE_DRAWING_H

#include "field/distance/grid.h"
#include "field/distance/piece.h"

typedef struct {
    Clouds clouds;
    Grid *grid;
    Box window;
    bool inside_done; // only what lies outside the window is still to be drawn
} Drawing;

static inline int drawing_level(const Drawing *drawing, const Piece *piece) {
    return clouds_level(&drawing->clouds, piece->group, piece->cell);
}

// Its cloud must have grown to its level.
static inline void drawing_add(Drawing *drawing, const Piece *piece) {
    const Cloud *cloud = &drawing->clouds.of[piece->group];
    const Affine centered = {1, 0, 0, 1, cloud->center.x, cloud->center.y};
    grid_add(drawing->grid, affine_compose(piece->to_pixels, centered), cloud->dots,
             cloud->counts[drawing_level(drawing, piece)]);
}

// Zoomed into overlap, countless pieces cover each pixel, and not all can be drawn. This draws
// those that add something inside the window, or as many as a few seconds allow.
bool sift_draw(Drawing *drawing, Piece whole, Error *error);

// Adds the most promising pieces for the window's edges, and for whatever else was left undone.
bool crowd_draw(Drawing *drawing, const Pieces *whole, Error *error);

#endif
