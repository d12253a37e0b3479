// Escape time under z^2 + c, which takes the place of the inverse maps in the definition. This is
// what its methods share.
#ifndef FIELD_JULIA_JULIA_H
#define FIELD_JULIA_JULIA_H

#include "field/julia/tuning.h"
#include "field/method.h"

// Means and spreads are those of log2(this + time), in which the colours run evenly.
#define JULIA_LEVEL_BASE 2.0

// The further samples that a rough pixel takes.
typedef struct {
    int count;
    Point offsets[JULIA_SAMPLES_MAX]; // from its centre, in the plane
} JuliaSamples;

// What stands in for method_julia: itself, its twin that prefilters, or doubles for a deep zoom.
const Method *julia_method(const FieldRequest *request);

bool julia_check(const FieldRequest *request, Error *error);
JuliaSamples julia_samples(const FieldRequest *request);

// From a window's pixels to the plane.
Affine julia_locate(const Window *window);

#endif
