// The xforms of one instant, each with its program and numbers.
#ifndef DENSITY_CHAOS_GPU_XFORM_DRAWS_H
#define DENSITY_CHAOS_GPU_XFORM_DRAWS_H

#include "density/request.h"
#include "gpu/program.h"

typedef struct {
    GLuint program; // 0 for one that has no weight
    GLint numbers_uniform;
    Slice numbers;
} XformDraw;

// Start from {0}.
typedef struct {
    XformDraw *items;
    float *numbers;
    size_t capacity, number_capacity;
} XformDraws;

// For points in rows of `across`. They are read from texture unit 0, and their sources from 1.
bool xform_draws_prepare(XformDraws *draws, Gpu *gpu, const DensityRequest *request, int across,
                         Error *error);

// Covers the viewport. `step` is the first four numbers of chaos.frag.
void xform_draws_run(XformDraws *draws, Gpu *gpu, int index, const float step[4]);

void xform_draws_release(XformDraws *draws);

#endif
