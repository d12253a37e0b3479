// How much to spend on a request: the sizes of the pages, and the detail on the screen.
#ifndef FIELD_CASCADE_BUDGET_H
#define FIELD_CASCADE_BUDGET_H

#include "field/cascade/atlas.h"
#include "field/cascade/cut.h"
#include "field/cascade/descent.h"

typedef struct {
    Atlas atlas;
    int guide_side;
    int hops; // that the shader makes among fine detail
    Detail detail;
} Budget;

// Refuses a request that would take minutes a frame.
bool budget_check(const FieldRequest *request, Error *error);

// `words` are those from which `cut` was chosen.
bool budget_choose(Budget *budget, const FieldRequest *request, const Nest *nests,
                   const Words *words, Cut cut, int texture_size, Error *error);

#endif
