// A coarse copy of every group's field, with bounds, that tells the planner which words can win.
#ifndef FIELD_CASCADE_GUIDE_H
#define FIELD_CASCADE_GUIDE_H

#include "field/cascade/nest.h"

// Over some region: bounds on the field, and the most that it varies within one cell.
typedef struct {
    float low, high, steep;
} Range;

typedef struct GuidePage GuidePage;

// Start from {0}.
typedef struct {
    const Nest *nests;
    int side; // cells across each page: a power of two, 4 or more
    GuidePage *pages;
    int *first_pages; // of each group
    float *nodes;
    struct GuideCell *cells;
    size_t page_capacity, group_capacity, node_capacity, cell_capacity;
} Guide;

// Forgets everything: any time is then possible anywhere.
bool guide_reset(Guide *guide, const Nest *nests, int group_count, int side, Error *error);
void guide_release(Guide *guide);

// Records a square of `span` cells a side: the field at its corners, row by row, and its bounds.
// The bounds count once the page has been committed.
void guide_set(Guide *guide, int group, int level, int column, int row, int span,
               const float corners[4], float low, float high);
void guide_commit(Guide *guide, int group, int level);

// These take points in the units of the group's nest.
float guide_sample(const Guide *guide, int group, Point point);
float guide_high(const Guide *guide, int group, Point point);

// The range over a box, of which no part that matters lies within the pages before `first_level`.
Range guide_range(const Guide *guide, int group, Box box, int first_level);

#endif
