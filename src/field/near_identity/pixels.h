// Fills a window's pixels, by whichever way was planned.
#ifndef FIELD_NEAR_IDENTITY_PIXELS_H
#define FIELD_NEAR_IDENTITY_PIXELS_H

#include "field/near_identity/smear.h"
#include "field/near_identity/table.h"

typedef struct {
    Orbit orbit;
    bool smears; // or else descends
    Smear smear;
    CellTable table; // only for a descent with a footprint
} NearIdentityPlan;

// Writes a float for each pixel, row by row; or in blocks, as field_render() describes them.
bool pixels_fill(float *samples, bool is_blocks, const NearIdentityPlan *plan,
                 const FieldRequest *request, Point shift, Error *error);

#endif
