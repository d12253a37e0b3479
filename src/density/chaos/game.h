// The chaos game, on a GPU that is quick at it, and otherwise on the CPU. Every frame plays it with
// the same chances, so what noise there is moves with the picture.
#ifndef DENSITY_CHAOS_GAME_H
#define DENSITY_CHAOS_GAME_H

#include "density/chaos/cpu/cpu_game.h"
#include "density/chaos/gpu/gpu_game.h"

// Start from {0}.
typedef struct {
    bool is_on_gpu;
    double samples; // that it takes
    CpuGame cpu;
    GpuGame gpu;
} ChaosGame;

// Plans to take about so many samples.
bool chaos_game_begin(ChaosGame *game, Gpu *gpu, const DensityRequest *request, double samples,
                      Error *error);

// Gives an instant its share of the samples. The last completes the histogram.
bool chaos_game_play(ChaosGame *game, const DensityRequest *request, int instant, int instants,
                     Error *error);

void chaos_game_release(ChaosGame *game);

#endif
