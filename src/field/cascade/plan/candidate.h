// What a word can give over a rectangle, and which words can therefore be dropped.
#ifndef FIELD_CASCADE_PLAN_CANDIDATE_H
#define FIELD_CASCADE_PLAN_CANDIDATE_H

#include "field/cascade/plan/bounds_grid.h"
#include "field/cascade/plan/words.h"

// What a word's paths do, from the cheapest to draw to the dearest.
typedef enum {
    LOOKUP_PAGE,    // all land on one page
    LOOKUP_CLIPMAP, // all land in the disc
    LOOKUP_HOP,     // likewise, but among fine detail: each pixel looks up, and may hop, on its own
    LOOKUP_RIM,     // some leave the disc at the last map
    LOOKUP_EXIT,    // only those that leave it count
} LookupKind;

// Whether a draw may land among fine detail. `kind` is a LookupKind, or a kind of quad.
static inline bool lookup_is_detailed(int kind) {
    return kind == LOOKUP_HOP || kind == LOOKUP_RIM;
}

typedef struct {
    int word;
    bool exit_only; // its children have taken over the paths that stay in the disc

    // Filled by batch_assess().
    LookupKind lookup;
    int level;         // the finest page that it reads
    float variation;   // how much the field there varies across a cell of the bounds grid
    float low, high;   // bounds on its time
    float certain_low; // a lower bound that holds in a valley between the corners too
    float corners[4];  // its time at the corners, row by row
    float slack;       // how far the truth may lie from interpolating those; may be INFINITY

    float promise, probed; // for candidate_rank()
} Candidate;

// Sorts assessed candidates, the likeliest to win somewhere in `area` first. With `probes` that is
// judged all over the area, so that each part of it has its best word among the first.
void candidate_rank(Candidate *candidates, int count, const Words *words, const BoundsGrid *grid,
                    Box area, bool probes);

// Drops the candidates that others beat everywhere, and returns how many are left. One that may
// reach `ceiling` is kept.
int candidate_cull(Candidate *candidates, int count, float floor, float ceiling);

#endif
