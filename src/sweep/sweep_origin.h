// Which output version began a sweep.
#ifndef SWEEP_SWEEP_ORIGIN_H
#define SWEEP_SWEEP_ORIGIN_H

#include "sweep/index_file.h"
#include "sweep/sweep.h"

// The version for the combinations that have not begun: the one that drew what this very sweep has
// left on disk, or else the one named or the newest. `index` is what the last sweep here wrote.
const OutputVersion *sweep_origin(const Sweep *sweep, IndexHeading index);

#endif
