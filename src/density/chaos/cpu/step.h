// One step of a chaos game, in the widest vectors that the processor has.
#ifndef DENSITY_CHAOS_CPU_STEP_H
#define DENSITY_CHAOS_CPU_STEP_H

#include "density/chaos/cpu/walkers.h"

// Moves the walkers as they have been dealt. Unless `shape` is NULL, it then lists as their
// samples those that are to be plotted in such counts.
typedef void ChaosStep(Walkers *walkers, const ChaosProgram *program, const CountsShape *shape);

// These are step_body.h, compiled twice. The second needs AVX2, where the processor is an x86.
ChaosStep chaos_step_narrow, chaos_step_wide;

#endif
