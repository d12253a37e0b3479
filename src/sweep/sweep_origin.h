// Which version of the renderer began a sweep.
#ifndef SWEEP_SWEEP_ORIGIN_H
#define SWEEP_SWEEP_ORIGIN_H

#include "sweep/sweep.h"

// The version for the combinations that have not begun: the one that is named, or that drew what
// this very sweep has left on disk, or else the newest. `index` is what the last sweep here wrote.
int sweep_origin(const Sweep *sweep, IndexHeading index);

#endif
