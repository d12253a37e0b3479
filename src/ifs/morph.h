// Between two systems.
#ifndef IFS_MORPH_H
#define IFS_MORPH_H

#include "ifs/system.h"

// Makes the system that is `from` at amount 0 and `to` at 1, by angle and log scale. Their map
// counts may differ.
bool morph_systems(const System *from, const System *to, double amount, System *result,
                   Error *error);

#endif
