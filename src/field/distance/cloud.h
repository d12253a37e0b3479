// Points of each group's attractor, grown coarse to fine by applying the maps forward. Only one
// point is kept in each cell of a grid, so overlap costs nothing extra.
#ifndef FIELD_DISTANCE_CLOUD_H
#define FIELD_DISTANCE_CLOUD_H

#include <stdint.h>

#include "field/distance/tuning.h"
#include "ifs/system.h"

// Each level's cells have half the area of those of the level before.
enum { CLOUD_LEVELS = 48 };

// Relative to the centre of its group's box.
typedef struct {
    float x, y;
} CloudPoint;

// A composition of maps, from the points of group `source` to those of the group that holds it.
typedef struct {
    Affine affine;
    int source;
    int drop;    // how many levels coarser the source may be
    size_t done; // source points used so far on this level
} CloudMap;

typedef struct {
    Box box;
    Point center, seed; // `seed` is a point of the attractor; NAN if that is empty
    double size;        // the box's longer side
    CloudPoint *points; // those of a level come first in every finer level
    size_t count, capacity;
    size_t counts[CLOUD_LEVELS];
    int level, wanted, finest; // grown so far, or -1; asked for; the most that may be asked for
    CloudMap *maps;
    size_t map_count, map_capacity;
    uint64_t *taken; // a bit per cell, while a level grows
    int columns, rows;
} Cloud;

// Start from {0}.
typedef struct {
    const System *system;
    Cloud *of;   // one per group
    double size; // of a cell on level 0
} Clouds;

// Finds the boxes and seeds, and grows nothing yet. Release it whether or not this succeeds.
bool clouds_init(Clouds *clouds, const System *system, Error *error);
void clouds_release(Clouds *clouds);

// The side of a level's cells.
double clouds_cell(const Clouds *clouds, int level);

// The first level whose cells are no larger than `cell`, or the finest that the group allows.
int clouds_level(const Clouds *clouds, int group, double cell);

// Asks for a level of one group, and for all that it is made from.
void clouds_want(Clouds *clouds, int group, int level);

// Takes back whatever was asked for and not grown.
void clouds_forget(Clouds *clouds);

bool clouds_grow(Clouds *clouds, Error *error);

// Grows every cloud far enough for forecasts.
bool clouds_probe(Clouds *clouds, Error *error);

// Forecasts, from the levels grown: how many points a level has, and how many points would be tried
// to grow all that is wanted.
double clouds_forecast(const Clouds *clouds, int group, int level);
double clouds_work(const Clouds *clouds);

#endif
