// All that the CPU decides about a frame: which words to draw where, on the pages and the screen.
#ifndef FIELD_CASCADE_PLAN_PLAN_H
#define FIELD_CASCADE_PLAN_PLAN_H

#include "field/cascade/exact_refine.h"
#include "field/cascade/plan/budget.h"
#include "field/cascade/plan/draw_list.h"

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
    ExactRefine refine;
    int passes[3]; // over the first pages: at full size, and before that at a half and a quarter
} CascadePlan;

// Makes no GL call. It heeds cancel_check().
bool cascade_plan_make(CascadePlan *plan, const FieldRequest *request, const GpuDevice *device,
                       Error *error);
void cascade_plan_release(CascadePlan *plan);

#endif
