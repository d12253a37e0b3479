// Where a system lies, and how large it is, so that unlike systems can be compared.
#ifndef IFS_STAGE_H
#define IFS_STAGE_H

#include "ifs/system.h"

typedef struct {
    Point center;
    double size; // positive
} Stage;

Stage stage_of(const System *system);

// Moves and scales a system's attractor to lie on `stage`.
void stage_move(System *system, Stage stage);

#endif
