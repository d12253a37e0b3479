// The functions that an expression may call.
#ifndef SCENE_FUNCTION_H
#define SCENE_FUNCTION_H

#include "scene/hint.h"

// Just one of the pointers is set.
typedef struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double (*of_three)(double, double, double);
    double (*of_many)(const double *, int);
} Function;

// NULL if there is none of that name.
const Function *function_find(const char *name);

void function_offer_all(Hint *hint);

#endif
