// Where a system lies, and how large it is, so that unlike systems can be compared.
#ifndef IFS_MORPH_PLACEMENT_H
#define IFS_MORPH_PLACEMENT_H

#include "ifs/system.h"

typedef struct {
    Point center;
    double size; // positive
} Placement;

Placement placement_of(const System *system);

// Slower, but true to the picture where maps do not contract. It does not vary smoothly with them.
Placement placement_as_drawn(const System *system);

// The map that takes one placement to another.
Affine placement_map(Placement own, Placement placement);

// Moves and scales a system's attractor from one placement to another.
void placement_move(System *system, Placement own, Placement placement);

#endif
