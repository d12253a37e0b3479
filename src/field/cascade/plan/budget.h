// How much to spend on a request: the sizes of the pages, and the detail on the screen.
#ifndef FIELD_CASCADE_PLAN_BUDGET_H
#define FIELD_CASCADE_PLAN_BUDGET_H

#include "field/cascade/atlas.h"
#include "field/cascade/plan/cut_set.h"
#include "field/cascade/plan/presets.h"
#include "field/cascade/plan/quadtree.h"

typedef struct {
    Atlas atlas;
    int grid_side;
    int unpaged;         // a group whose pages are not made, or -1
    bool is_prefiltered; // then it may be planned more coarsely
    bool is_sheared;     // see QualityPreset
    int taps;            // likewise
    int hops;            // that the shader makes among fine detail
    bool weighs_hops;    // whether each hop tries the words of four texels, in place of the nearest
    bool is_blob;        // whether the attractor is a solid with a smooth field around it
    LevelOfDetail detail;
} Budget;

// Refuses a request that would take minutes a frame.
bool budget_check(const FieldRequest *request, Error *error);

// `words` are those from which `cut` was chosen.
bool budget_choose(Budget *budget, const FieldRequest *request, const Clipmap *clipmaps,
                   const Words *words, CutSet cut, int texture_size, Error *error);

#endif
