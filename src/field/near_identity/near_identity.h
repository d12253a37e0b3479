// Escape times under one very slow map among faster ones. See docs/methods.md.
#ifndef FIELD_NEAR_IDENTITY_NEAR_IDENTITY_H
#define FIELD_NEAR_IDENTITY_NEAR_IDENTITY_H

#include "field/method.h"

// Whether a system has a map slow enough for this method to be tried.
bool near_identity_applies(const Fractal *fractal);

// Whether it would draw a request by an exact search.
bool near_identity_is_exact(const FieldRequest *request);

// Whether it would do better than the cascade.
bool near_identity_is_better(const FieldRequest *request);

#endif
