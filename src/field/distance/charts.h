// For each group, a small grid over its attractor that holds the nearest point to every cell. All
// share one texture, from which the GPU draws pieces.
#ifndef FIELD_DISTANCE_CHARTS_H
#define FIELD_DISTANCE_CHARTS_H

#include "field/distance/nearest_grid.h"
#include "gpu/target.h"

// Its middle is the centre of the group's box, and its texels are the cells of a level.
typedef struct {
    int level; // of the group's cloud; -1 if it has no chart
    int left, top, columns, rows;
} Chart;

// Start from {0}.
typedef struct {
    Chart *of; // one per group
    int width, height;
    CloudPoint *texels; // in texels, from the middle of their chart
    size_t chart_capacity, texel_capacity;
    NearestGrid grid;
    Target target;
} Charts;

// Leaves every group without a chart. The caller then sets the levels.
bool charts_reset(Charts *charts, const Clouds *clouds, Error *error);

// Places the charts and asks for their clouds. Returns what filling them would cost, which is
// infinite if they do not fit a texture.
double charts_arrange(Charts *charts, Clouds *clouds, int texture_size);

// The clouds must have grown.
bool charts_fill(Charts *charts, const Clouds *clouds, Error *error);

bool charts_send(Charts *charts, Gpu *gpu, Error *error);
void charts_release(Charts *charts);

#endif
