// Roots of a function of one variable.
#ifndef SCENE_EXPR_ROOT_H
#define SCENE_EXPR_ROOT_H

#include <stdbool.h>

typedef struct {
    double (*at)(void *context, double x); // may be infinite, or NaN where it is undefined
    void *context;
} RootFunction;

// Finds a root from `low` to `high`, to full precision. One at `low` wins; then the lowest that a
// search finds inside, however near it is to `high`; then one at `high`. A pole is no root.
bool root_find(RootFunction function, double low, double high, double *root);

#endif
