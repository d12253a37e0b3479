// A coarse copy of every group's field, with bounds, that tells the planner which words can win.
#ifndef FIELD_CASCADE_PLAN_BOUNDS_GRID_H
#define FIELD_CASCADE_PLAN_BOUNDS_GRID_H

#include "field/cascade/plan/clipmap.h"
#include "field/lanes.h"

// The lower bound is kept negated, so that joining two cells is one maximum.
typedef Floats BoundsCell;
enum { BOUND_MINUS_LOW, BOUND_HIGH, BOUND_STEEP };

// A page's cells are followed by tables of the same shape. Entry (column, row) of table k joins the
// square of 2^k cells that starts there, so a few entries answer for any box.
typedef struct {
    size_t nodes, cells; // where its own begin
    BoundsCell onward;   // joins this page's ring and all those outside it; unbounded on the first
} BoundsPage;

// Start from {0}.
typedef struct {
    const Clipmap *clipmaps;
    int side; // cells across each page: a power of two, 4 or more
    BoundsPage *pages;
    int *first_pages; // of each group
    float *nodes;
    BoundsCell *cells;
    size_t page_capacity, group_capacity, node_capacity, cell_capacity;
} BoundsGrid;

// Forgets everything: any time is then possible anywhere.
bool bounds_grid_reset(BoundsGrid *grid, const Clipmap *clipmaps, int group_count, int side,
                       Error *error);
void bounds_grid_release(BoundsGrid *grid);

// Records a square of `span` cells a side: the field at its corners, row by row, and its bounds.
// The bounds count once the page has been committed.
void bounds_grid_set(BoundsGrid *grid, int group, int level, int column, int row, int span,
                     const float corners[4], float low, float high);
void bounds_grid_commit(BoundsGrid *grid, int group, int level);

// Joins the cells from (left, top) to (right, bottom), both ends included.
BoundsCell bounds_grid_join(const BoundsGrid *grid, const BoundsPage *page, int left, int top,
                            int right, int bottom);

// These take points in the units of the group's clipmap.
float bounds_grid_sample(const BoundsGrid *grid, int group, Point point);
float bounds_grid_high(const BoundsGrid *grid, int group, Point point);

#endif
