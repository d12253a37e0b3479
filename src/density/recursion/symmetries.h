// A rotation or mirror shrinks nothing, so words with many of them would multiply without end. But
// they make only a few maps between them, whose chances can be summed once.
#ifndef DENSITY_RECURSION_SYMMETRIES_H
#define DENSITY_RECURSION_SYMMETRIES_H

#include "density/recursion/graph.h"

// Replaces each group's branches by runs of symmetries that each end in another branch. The
// measures stay as they were.
bool symmetries_fold(MeasureGraph *graph, Error *error);

#endif
