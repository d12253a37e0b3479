// Fills the guide, from the outermost pages in, and plans the passes over the pages as it goes.
#ifndef FIELD_CASCADE_SURVEY_H
#define FIELD_CASCADE_SURVEY_H

#include "field/cascade/stamps.h"

// `guide` has just been reset, `words` is from words_start_groups(), and `ratio` is a Cut's. The
// plan's rectangles are in the guide's cells.
bool survey_run(Guide *guide, Words *words, double ratio, BidStack *stack, Stamps *plan,
                Error *error);

#endif
