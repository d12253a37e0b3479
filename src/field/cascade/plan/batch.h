// Assesses candidates four at a time, in floats and with few branches. It finds what
// candidate_assess() does, several times as fast, but its rounding would change
// the pixels of renderer 1.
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
