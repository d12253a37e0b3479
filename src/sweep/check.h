// All that is settled before a sweep renders anything.
#ifndef SWEEP_CHECK_H
#define SWEEP_CHECK_H

#include "sweep/sweep.h"

// Loads every combination, marks those that are made already, and writes nothing. Bad input in any
// refuses the sweep, but under entry=* an entry that cannot be rendered is merely marked as failed.
// It probes the encoders, and forks, so no other thread may run, and no GL context have been made.
bool sweep_check(Sweep *sweep, Error *error);

#endif
