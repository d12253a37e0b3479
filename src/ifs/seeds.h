// A first point of each group's attractor, from which searches start.
#ifndef IFS_SEEDS_H
#define IFS_SEEDS_H

#include "ifs/system.h"

// Gives each group a member through which a path goes on for ever, the one that contracts most;
// or -1 where there is none, so that its attractor is empty. Free the result; NULL on failure.
int *seeds_choose(const System *system, Error *error);

// A group on the cycle that the choices lead to from `group`, which must have a choice.
int seeds_cycle(const System *system, const int *choices, int group);

// One point per group; NAN where the attractor is empty. Every map must contract.
bool seeds_find(const System *system, Point *points, Error *error);

#endif
