// All that the CPU decides about a frame: which words to draw where, on the pages and the screen.
#ifndef FIELD_CASCADE_PLAN_PLAN_H
#define FIELD_CASCADE_PLAN_PLAN_H

#include "field/cascade/exact_refine.h"
#include "field/cascade/plan/budget.h"
#include "field/cascade/plan/draw_list.h"

enum { PASS_RUNS = 5 };

// Like passes over the pages that lean on themselves.
typedef struct {
    int count;
    int halvings;     // of the first pages' side
    bool is_seed;     // whether it reads points: at the coarsest size, those are a fair sample
    bool skips_outer; // whether it leaves the other pages as they are
} PassRun;

// Start from {0}; its memory serves frame after frame. It borrows from the request's Fractal.
typedef struct {
    Inverse inverse;
    Clipmap *clipmaps;
    size_t clipmap_capacity;
    CutSet cut;
    Budget budget;
    BoundsGrid grid;
    CandidateStack stack;
    Words page_words, screen_words;
    DrawList page_draws, screen_draws; // in cells of the grid; in pixels
    DrawList detail_squares;           // with taps: the pixels that any word reads by them
    ExactRefine refine;
    PassRun runs[PASS_RUNS]; // in order
} CascadePlan;

// Makes no GL call. It heeds cancel_check().
bool cascade_plan_make(CascadePlan *plan, const FieldRequest *request, const GpuDevice *device,
                       Error *error);
void cascade_plan_release(CascadePlan *plan);

#endif
