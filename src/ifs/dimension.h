// The similarity dimension.
#ifndef IFS_DIMENSION_H
#define IFS_DIMENSION_H

#include "ifs/system.h"

// Solves Moran's equation, in Mauldin and Williams's form for a control graph, for the group that
// is shown. Gives NAN unless every map is a contracting similarity.
bool dimension_similarity(const System *system, double *dimension, Error *error);

#endif
