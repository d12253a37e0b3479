// Fills a window's pixels, by whichever way was planned.
#ifndef FIELD_NEAR_IDENTITY_PIXELS_H
#define FIELD_NEAR_IDENTITY_PIXELS_H

#include "field/near_identity/polar_grid.h"
#include "field/near_identity/table.h"

typedef struct {
    Orbit orbit;
    bool uses_grid; // or else the search
    PolarGrids grids;
    CellTable table; // only for a search with a footprint
    float *samples;  // on their way to the target
    size_t capacity;
} NearIdentityPlan;

bool pixels_draw(NearIdentityPlan *plan, const FieldRequest *request, Point shift,
                 const Target *target, Error *error);

#endif
