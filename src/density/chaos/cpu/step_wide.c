// The Makefile builds this file for AVX2, where the compiler has that.
#ifdef __AVX2__
#define LANES_WIDE
#endif

#define CHAOS_STEP chaos_step_wide
#include "density/chaos/cpu/step_body.h"
