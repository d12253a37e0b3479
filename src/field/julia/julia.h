// Escape time under z^2 + c, which takes the place of the inverse maps in the definition. This is
// what its methods share.
#ifndef FIELD_JULIA_JULIA_H
#define FIELD_JULIA_JULIA_H

#include "field/julia/tuning.h"
#include "field/method.h"

// Means and spreads are those of log2(this + time), in which the colours run evenly.
#define JULIA_LEVEL_BASE 2.0

// What a step costs, for passes_cover(). It reads no texture, so far less than a map does.
#define JULIA_STEP_WORK (1.0 / 30)

// The further samples that a rough pixel takes.
typedef struct {
    int count;
    Point offsets[JULIA_SAMPLES_MAX]; // from its centre, in the plane
} JuliaSamples;

// For pictures, on the GPU. It takes only requests for which julia_prefilters_on_gpu() holds.
extern const Method method_julia_prefiltered;

bool julia_prefilters_on_gpu(const FieldRequest *request);
bool julia_fits_floats(const Window *window);
bool julia_check(const FieldRequest *request, Error *error);
JuliaSamples julia_samples(const FieldRequest *request);

// From a window's pixels to the plane.
Affine julia_locate(const Window *window);

// Sets the uniforms that the shaders share, for pixels moved by `shift`.
void julia_set_uniforms(GLuint program, const FieldRequest *request, Point shift);

#endif
