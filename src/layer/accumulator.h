// The running mean of a tile's samples, in linear light. Shaders add to it through mean.glsl.
#ifndef LAYER_ACCUMULATOR_H
#define LAYER_ACCUMULATOR_H

#include "gpu/program.h"
#include "gpu/target.h"

// Start from {0}. The two are read and written in turn, since not every device can blend floats.
typedef struct {
    Target mean, previous;
} Accumulator;

// Binds it for the current program to add a sample to `earlier` ones, which it reads by texture
// `unit`. A texel that is then not drawn has the mean that it had two samples ago.
bool accumulator_bind(Accumulator *accumulator, Gpu *gpu, GLuint program, int unit, int earlier,
                      int width, int height, Error *error);

// Binds it for the current program to replace parts of the sample that was added last.
void accumulator_bind_again(const Accumulator *accumulator, GLuint program, int unit, int earlier);

void accumulator_release(Accumulator *accumulator);

#endif
