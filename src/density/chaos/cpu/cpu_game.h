// The chaos game on the CPU. A frame's samples are shared among several games, each with a seed of
// its own, which threads play in any order.
#ifndef DENSITY_CHAOS_CPU_CPU_GAME_H
#define DENSITY_CHAOS_CPU_CPU_GAME_H

#include "density/chaos/cpu/walkers.h"

enum { GAMES_MAX = 64 };

// Start from {0}.
typedef struct {
    int blocks, games;
    int settling;    // steps of each game that are not plotted
    long long steps; // that are, of all the games together
    ChaosProgram *instants;
    size_t instant_capacity;
    int instant_count;
    Walkers walkers[GAMES_MAX]; // for each thread
    SampleCounts counts;
    CountsShape shape;
} CpuGame;

// Plans to take about so many samples, and returns how many it will.
double cpu_game_plan(CpuGame *game, const DensityRequest *request, double samples, int settling);

// Takes note of an instant. With the last, it plays.
bool cpu_game_add(CpuGame *game, const DensityRequest *request, int instant, int instants,
                  Error *error);

void cpu_game_release(CpuGame *game);

#endif
