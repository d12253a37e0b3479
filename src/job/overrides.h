// The overrides of a recipe, in an order that depends only on their effect.
#ifndef JOB_OVERRIDES_H
#define JOB_OVERRIDES_H

#include "job/recipe.h"

// Adds each NAME=VALUE. Those that could affect each other keep their order; the rest are sorted.
void overrides_add(Recipe *recipe, const char *const *overrides, int count);

#endif
