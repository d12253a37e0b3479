#define CHAOS_STEP chaos_step_narrow
#include "density/chaos/cpu/step_body.h"
