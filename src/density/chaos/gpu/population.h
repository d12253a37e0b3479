// Points in a texture, which take each step together.
#ifndef DENSITY_CHAOS_GPU_POPULATION_H
#define DENSITY_CHAOS_GPU_POPULATION_H

#include "density/chaos/gpu/deal.h"
#include "density/chaos/gpu/xform_draws.h"
#include "gpu/target.h"

// Start from {0}.
typedef struct {
    Target points, before; // after the last step, and after the one before it
    Target sources;
    Deal deal;
} Population;

// As flam3's do, they start anywhere between -1 and 1, in any colour.
bool population_start(Population *population, Gpu *gpu, int across, int rows, Error *error);

// Sets the GPU to work on a step.
bool population_step(Population *population, Gpu *gpu, const Flame *flame, XformDraws *draws,
                     Error *error);

void population_release(Population *population);

#endif
