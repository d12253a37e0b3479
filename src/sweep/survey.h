// Trying every combination of a sweep, short of rendering it, on all cores.
#ifndef SWEEP_SURVEY_H
#define SWEEP_SURVEY_H

#include "sweep/sweep.h"

// Fills in each combination, and the sweep's `picture` and `load`. `ended` says whether the last
// sweep here ran to its end. The fingerprint of each that can be rendered is added to `all`.
bool survey_run(Sweep *sweep, bool ended, Recipe *all, Error *error);

#endif
