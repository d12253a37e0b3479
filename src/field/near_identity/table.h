// The mean and variance of the excess (see copy_search.h) over footprints of every size. One cell
// of the lattice serves the whole plane, however many cells fall within a pixel.
#ifndef FIELD_NEAR_IDENTITY_TABLE_H
#define FIELD_NEAR_IDENTITY_TABLE_H

#include "field/near_identity/moments.h"
#include "field/near_identity/orbit.h"
#include "field/near_identity/tuning.h"

// For each height of the ceiling, or knot, the mean by which the excess falls short of it; and then
// for each the mean square.
typedef struct {
    float values[2 * TABLE_KNOTS];
} TableTexel;

typedef struct {
    float mean, variance;
} TableEntry;

// Each level is for footprints half an octave wider than the last. It has a plane of entries for
// each knot, in which the first row and column are repeated after the last.
typedef struct {
    int width, height;
    size_t start;
} TableLevel;

enum { TABLE_LEVELS_MAX = 40 };

// Start from {0}. A layer holds the pieces of one ring about the fixed point, and of all outside
// it.
typedef struct {
    int layer_count, layer_ends[TABLE_LAYERS_MAX]; // each is one past the layer's last piece
    int level_count;
    TableLevel levels[TABLE_LEVELS_MAX];
    double knot_scale;   // from a height above `low` to the square of its knot
    double log_finest;   // of the first level's footprint
    double log_flat;     // of the last's, at which the place within a cell no longer matters
    double low, range;   // the knots run from `low`, ever more widely spaced
    size_t layer_size;   // in entries
    TableEntry *entries; // each layer's levels
    TableTexel *sampled, *scratch;
    size_t capacity, sampled_capacity, scratch_capacity;
} CellTable;

// Whether a table can be made: the orbit's pieces must lie in few enough rings.
bool cell_table_fits(const Orbit *orbit);

// Footprints are measured in places. The table may not reach down to `finest`: see `log_finest`.
bool cell_table_make(CellTable *table, const Orbit *orbit, double finest, Error *error);
void cell_table_release(CellTable *table);

// The moments of the amount by which the excess falls short of `ceiling`, over a footprint that
// is no finer than the table's finest.
Moments cell_table_shortfall(const CellTable *table, int layer, Point cell, double log_footprint,
                             double ceiling);

#endif
