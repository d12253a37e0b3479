// A recipe as `info` shows it.
#ifndef RECIPE_PRINT_H
#define RECIPE_PRINT_H

#include "recipe/recipe.h"

// Appends a recipe, with the command that makes its file again, plainly or as one JSON object.
void recipe_print(const Recipe *recipe, bool json, Buffer *result);
bool recipe_print_file(const char *path, bool json, Buffer *result, Error *error);

#endif
