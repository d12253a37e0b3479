// The overrides of a recipe, in an order that depends only on their effect.
#ifndef RECIPE_OVERRIDES_H
#define RECIPE_OVERRIDES_H

#include "recipe/recipe.h"

// Adds each NAME=VALUE. Those that could affect each other keep their order; the rest are sorted.
void overrides_add(Recipe *recipe, const char *const *overrides, int count);

#endif
