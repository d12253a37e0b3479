// Where a system lies, and how large it is, so that unlike systems can be compared.
#ifndef IFS_STAGE_H
#define IFS_STAGE_H

#include "ifs/system.h"

typedef struct {
    Point center;
    double size; // positive
} Stage;

Stage stage_of(const System *system);

// Slower, but true to the picture where maps do not contract. It does not vary smoothly with them.
Stage stage_as_drawn(const System *system);

// Moves and scales a system's attractor from one stage to another.
void stage_move(System *system, Stage own, Stage stage);

#endif
