// Escape times under one very slow map among faster ones. See docs/methods.md.
#ifndef FIELD_SLOW_SLOW_H
#define FIELD_SLOW_SLOW_H

#include "field/method.h"

// Whether a system has a map slow enough for this method to be tried.
bool slow_applies(const Fractal *fractal);

// Whether it would draw a request by exact descent.
bool slow_is_exact(const FieldRequest *request);

// Whether it would do better than the cascade.
bool slow_is_better(const FieldRequest *request);

#endif
