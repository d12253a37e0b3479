// A group's measure as weighted points: the centre of mass of what lies near each cell of a grid.
// Unlike a texture, it loses no mass and gains no blur, however a map shears or flattens it.
#ifndef DENSITY_RECURSION_CLOUD_H
#define DENSITY_RECURSION_CLOUD_H

#include "density/histogram.h"
#include "density/recursion/survey.h"
#include "density/recursion/tuning.h"

// Four points. Places are from the middle of the group's box, in units of its longer side.
typedef struct {
    Floats x, y, mass, color;
} CloudPoints;

typedef struct {
    float x, y; // its middle
    Slice points;
} CloudBlock;

// Start from {0}.
typedef struct {
    CloudPoints *points;
    CloudBlock *blocks;
    size_t count, capacity, block_count, block_capacity;
    float abreast;       // how many points, as they weigh, lie in one row
    double color_spread; // the standard deviation of the colours for which one point stands
} MassCloud;

typedef struct {
    Point center;
    double side;
    Point half; // half the box's width and height, in units of `side`
    MassCloud levels[LEVEL_MAX + 1];
} GroupClouds;

// The lanes of a cell from which a cloud is made, beside its mass. Each is times that mass.
enum { MOMENT_X, MOMENT_Y, MOMENT_COLOR }; // x and y are from the cell's middle

static inline double cloud_cells_across(int level) {
    return (level % 2 ? M_SQRT2 : 1) * (1 << level / 2);
}

// The grid of a level: its size, and the map from the scene to it.
Affine cloud_grid(const GroupClouds *clouds, int level, int *width, int *height);

// Makes a level from the cells of its grid. Its masses add up to 1.
bool cloud_gather(GroupClouds *clouds, int level, const Histogram *grid, const GroupSurvey *survey,
                  Error *error);

void cloud_release(MassCloud *cloud);

#endif
