// The equations of an affine flame's measure. A group's measure is the sum, over its branches, of
// a chance times the image of another group's. That follows the chaos game backwards: a group is
// what may have come just before some xform, each with its chance of having done so.
#ifndef DENSITY_RECURSION_GRAPH_H
#define DENSITY_RECURSION_GRAPH_H

#include "flame/flame.h"

// It sends a colour c to scale * c + shift.
typedef struct {
    double scale, shift;
} ColorMap;

typedef struct {
    Affine map;
    ColorMap color;
    double chance;
    int before; // the group whose measure it moves
} MeasureBranch;

// Start from {0}.
typedef struct {
    MeasureBranch *items;
    size_t count, capacity;
} Branches;

// Start from {0}.
typedef struct {
    Branches *groups; // the chances of each add up to 1
    int group_count;
    Branches shown; // what is drawn, after the finals
} MeasureGraph;

static inline ColorMap color_map_compose(ColorMap outer, ColorMap inner) {
    return (ColorMap){outer.scale * inner.scale, outer.scale * inner.shift + outer.shift};
}

bool branches_add(Branches *branches, MeasureBranch branch, Error *error);

// Fills an empty graph. Release it whether or not this succeeds.
bool graph_make(MeasureGraph *graph, const Flame *flame, Error *error);
void graph_release(MeasureGraph *graph);

#endif
