// The chaos game: many points on the GPU. Every frame plays it with
// the same chances, so what noise there is moves with the picture.
#ifndef DENSITY_CHAOS_GAME_H
#define DENSITY_CHAOS_GAME_H

#include "density/chaos/population.h"
#include "density/chaos/tally.h"

// They take turns, so that one is drawn while the other is counted.
enum { POPULATIONS = 2 };

// Start from {0}.
typedef struct {
    Gpu *gpu;
    int settling, steps; // that are not plotted, and then those that are
    int taken;
    Population populations[POPULATIONS];
    XformDraws draws;
    ChaosTally tally;
} ChaosGame;

// Plans to take about so many samples, and empties the histogram.
bool chaos_game_begin(ChaosGame *game, Gpu *gpu, const DensityRequest *request, double samples,
                      Error *error);

// How many it does take.
double chaos_game_samples(const ChaosGame *game);

// Plays an instant's share of the steps. The last completes the histogram.
bool chaos_game_play(ChaosGame *game, const DensityRequest *request, int instant, int instants,
                     Error *error);

void chaos_game_release(ChaosGame *game);

#endif
