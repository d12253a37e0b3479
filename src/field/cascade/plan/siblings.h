// Drops words that leave the disc sooner than a sibling does, before they are assessed.
//
// Siblings share the point before their last map. So of those that count as many steps, the one
// that lands nearest the disc's centre takes longest, and squared distances settle that exactly.
#ifndef FIELD_CASCADE_PLAN_SIBLINGS_H
#define FIELD_CASCADE_PLAN_SIBLINGS_H

#include "field/cascade/plan/candidate.h"

// Copies to `kept`, in order, those that may yet win, and returns their number. `kept` may be the
// list itself. Only siblings that are next to each other are compared.
int siblings_cull(const Candidate *candidates, int count, const Words *words, Box area,
                  Candidate *kept);

#endif
