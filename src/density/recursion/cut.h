// The words through which clouds are drawn into a grid. Each is lengthened until the points of its
// finest cloud lie closer than the grid's cells. Where that would take too many points, the
// faintest words are smeared along their length, and then drawn into coarser grids.
#ifndef DENSITY_RECURSION_CUT_H
#define DENSITY_RECURSION_CUT_H

#include "base/heap.h"
#include "density/recursion/cloud.h"

// The most halvings of a grid.
enum { HALVINGS_MAX = 48 };

// An affine map with the digits that a deep zoom needs.
typedef struct {
    long double a, b, c, d, e, f;
} LongAffine;

typedef struct {
    LongAffine map; // from the scene to the grid
    ColorMap color;
    double mass;
    int group;
    bool is_split;
    float log_size;      // of its box's longer side, in the grid's cells. Logarithms are binary
    float log_thinness;  // by how much closer its points lie, on the whole, than along that side
    float log_density;   // its mass over its area
    float in_view;       // the share of its box
    int level, halvings; // of the cloud that is drawn, and the grid that it is drawn into
    float footprint;     // in that grid
    int smears; // how often each point is drawn, spread along the word; 0 for once, in its place
} DensityWord;

// All that is known of the measures so far.
typedef struct {
    MeasureGraph graph;
    GroupClouds *clouds;
    int top; // the finest level that each group has
} Measures;

typedef struct {
    LongAffine to_grid;
    int width, height;
    double footprint; // as in tuning.h
    double mass;      // that stands for the whole measure
    double budget;    // in points
} CutParams;

// Start from {0}.
typedef struct {
    DensityWord *words; // those that are not split are drawn
    size_t count, capacity;
    Heap waiting;
    bool is_sharp; // whether no word that matters had to be blurred
} Cut;

// For the sum of the measures that `roots` make.
bool cut_make(Cut *cut, const Measures *measures, const Branches *roots, const CutParams *params,
              Error *error);
void cut_release(Cut *cut);

// From the units of a word's clouds to its grid.
Affine cut_word_map(const Measures *measures, const DensityWord *word);

#endif
