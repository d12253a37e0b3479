// Bounds what words can give over a rectangle: four at a time, in floats and with few branches.
// tests/unit/field/plain_assess.h says the same plainly, and a test holds the two together.
#ifndef FIELD_CASCADE_PLAN_BATCH_H
#define FIELD_CASCADE_PLAN_BATCH_H

#include "field/cascade/plan/candidate.h"

typedef struct {
    const Words *words;
    const BoundsGrid *grid;
    Box area;
    bool needs_corners; // even of a candidate whose slack is infinite
} BatchParams;

// Assesses up to LANES candidates of `from`, and writes to `to` those that can rise above `floor`.
// Returns their number. `to` may overlap `from` if it does not begin later.
int batch_assess(const BatchParams *params, const Candidate *from, int count, float floor,
                 Candidate *to);

#endif
