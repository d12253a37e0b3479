// The definition of escape time: a search for the longest path that stays in the disc.
#ifndef FIELD_SEARCH_H
#define FIELD_SEARCH_H

#include "field/inverse.h"

typedef struct SearchPath SearchPath;

// For one thread. Set the first members and zero the rest.
typedef struct {
    const Inverse *inverse;
    long budget; // how many more maps may be applied

    // May give a group's escape time at a point, which ends that path; NAN otherwise. Or NULL.
    double (*shortcut)(const void *context, int group, Point point);
    // Gives a bound on that time, to be used in place of the search's own. Or NULL.
    double (*bound)(const void *context, int group, Point point);
    const void *context;

    SearchPath *stack;
    size_t capacity;
} EscapeSearch;

typedef struct {
    double time; // at most the ceiling
    double address;
} Escape;

// Finds a group's escape time at a point. Running out of budget is bad input.
bool search_escape(EscapeSearch *search, int group, Point point, Escape *escape, Error *error);
void search_release(EscapeSearch *search);

// A RunFunction for the shown group. Each run works on its own copy of `model`, an unused search.
bool search_run(const void *model, Point start, Point step, int count, float *samples,
                Error *error);

#endif
