// How far one pass over the pages should contract: the choice of cut set, by estimated cost.
#ifndef FIELD_CASCADE_CUT_H
#define FIELD_CASCADE_CUT_H

#include "field/cascade/words.h"

// The shortest words that contract by `ratio`. The other figures are means over the groups.
typedef struct {
    double ratio;
    double layers;  // an estimate of how many words a texel must try
    double overlap; // how many times over their pieces cover what they came from, by area
    double steps;   // of a word, weighted by its area
} Cut;

// `words` comes from words_start_groups().
bool cut_choose(Words *words, Cut *cut, Error *error);

#endif
