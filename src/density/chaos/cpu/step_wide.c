// The Makefile builds this file for AVX2, where the compiler has that.
#ifdef __AVX2__
#define LANES_WIDE
#ifndef __clang__
// A formula is a long chain, which runs sooner where its independent parts are interleaved.
#pragma GCC optimize("schedule-insns", "sched-pressure", "no-trapping-math")
#endif
#endif

#define CHAOS_STEP chaos_step_wide
#include "density/chaos/cpu/step_body.h"
