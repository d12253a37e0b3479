// Fills the bounds grid, from the outermost pages in, and plans the pages' draws as it goes.
#ifndef FIELD_CASCADE_PLAN_PAGE_PLAN_H
#define FIELD_CASCADE_PLAN_PAGE_PLAN_H

#include "field/cascade/plan/budget.h"
#include "field/cascade/plan/draw_list.h"

// `grid` has just been reset, `words` is from words_start_groups(), and `ratio` is a CutSet's. The
// plan's rectangles are in the bounds grid's cells.
bool page_plan_make(BoundsGrid *grid, Words *words, double ratio, const Budget *budget,
                    CandidateStack *stack, DrawList *plan, Error *error);

#endif
