// How far one pass over the pages should contract: the choice of cut set, by estimated cost.
#ifndef FIELD_CASCADE_PLAN_CUT_SET_H
#define FIELD_CASCADE_PLAN_CUT_SET_H

#include "field/cascade/plan/words.h"

// The shortest words that contract by `ratio`.
typedef struct {
    double ratio;
    int count;     // in all groups, with their prefixes
    double layers; // an estimate of how many a texel must try

    // For the group where it is greatest: how many times over its words' pieces cover it, by area;
    // and, weighted by area, the steps of a word there and the logarithm of its gain.
    double overlap, steps, log_gain;
} CutSet;

// `words` comes from words_start_groups().
bool cut_set_choose(Words *words, CutSet *cut, Error *error);

#endif
