// The mean and variance of the escape time over a pixel, from the table of a cell.
#ifndef FIELD_NEAR_IDENTITY_FILTER_H
#define FIELD_NEAR_IDENTITY_FILTER_H

#include "field/near_identity/table.h"

typedef struct {
    double side, log_side;
} FilterFootprint;

// Held to the ceiling. The variance leaves out the slope that the slow map gives.
Moments filter_time(const Orbit *orbit, const CellTable *table, Point point,
                    FilterFootprint footprint);

// Within this radius, footprints show no pattern.
double filter_smooth_radius(const Orbit *orbit, const CellTable *table, FilterFootprint footprint);

#endif
