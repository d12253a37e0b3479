// Where an attractor lies. Every map of the system must contract.
#ifndef IFS_BOUNDS_H
#define IFS_BOUNDS_H

#include "ifs/system.h"

// Fills one box per group. Each contains the group's attractor, and exceeds the tight box by at
// most `tolerance` times the attractor's size. An empty attractor gets xmin > xmax.
bool bounds_boxes(const System *system, double tolerance, Box *boxes, Error *error);

#endif
