// The chaos game on a GPU: many points in a texture, which compute shaders count.
#ifndef DENSITY_CHAOS_GPU_GPU_GAME_H
#define DENSITY_CHAOS_GPU_GPU_GAME_H

#include "density/chaos/gpu/device_blur.h"
#include "density/chaos/gpu/device_histogram.h"
#include "density/chaos/gpu/population.h"

// Start from {0}.
typedef struct {
    Gpu *gpu;
    int settling, steps; // that are not plotted, and then those that are
    int taken;
    GLsync fence; // after an earlier step
    Population population;
    XformDraws draws;
    DeviceHistogram histogram;
    DeviceBlur blur;
} GpuGame;

// Plans to take about `*samples`, says how many it will, and empties the histogram.
bool gpu_game_begin(GpuGame *game, Gpu *gpu, const DensityRequest *request, double *samples,
                    int settling, Error *error);

// Plays an instant's share of the steps.
bool gpu_game_add(GpuGame *game, const DensityRequest *request, int instant, int instants,
                  Error *error);

// As density_expose(), by way of `exposed`, which has the size of the part.
const Target *gpu_game_expose(GpuGame *game, const Exposure *exposure, Tile part,
                              const Target *exposed, Error *error);

void gpu_game_release(GpuGame *game);

#endif
