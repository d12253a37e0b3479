// Which rows of points take which xform in a step. All in a row take the same, so no shader
// branches; and points change rows at each step, so no two keep the same company.
#ifndef DENSITY_CHAOS_GPU_DEAL_H
#define DENSITY_CHAOS_GPU_DEAL_H

#include <stdint.h>

#include "density/chaos/tuning.h"
#include "flame/flame.h"

// A texel of `sources` in chaos.frag.
typedef struct {
    uint32_t first, count, place, seed; // a float holds each exactly
} RowSource;

// Start from {0}.
typedef struct {
    int rows;
    uint64_t random;
    double phase; // from 0 to 1
    Slice *runs;  // the rows of each xform
    size_t capacity;
    int run_count; // 0 before the first step
    RowSource sources[ROWS_MAX];
} Deal;

void deal_start(Deal *deal, int rows);

// Decides the next step. The flame must have an xform with a weight.
bool deal_next(Deal *deal, const Flame *flame, Error *error);

void deal_release(Deal *deal);

#endif
