// What the two methods for distance fields share.
#ifndef FIELD_DISTANCE_DISTANCE_H
#define FIELD_DISTANCE_DISTANCE_H

#include "field/field.h"

// Refuses an empty attractor, to which there is no distance, and pixels too small to compute with.
bool distance_check(const FieldRequest *request, Error *error);

#endif
