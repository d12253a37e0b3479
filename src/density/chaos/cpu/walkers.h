// The points of one chaos game, few enough to stay in the processor's nearest cache. They come in
// blocks. All in a block take the same xform, and change company before they take the next.
#ifndef DENSITY_CHAOS_CPU_WALKERS_H
#define DENSITY_CHAOS_CPU_WALKERS_H

#include "density/chaos/cpu/counts.h"
#include "density/chaos/cpu/program.h"

// The points in a block. It is the same on every processor, and so is the picture.
enum { BLOCK = 8 };

// Each is an array with a float for every point.
enum { POINT_X, POINT_Y, POINT_COLOR, POINT_TINT, POINT_PARTS = POINT_TINT + 4 };
typedef struct {
    float *parts[POINT_PARTS];
} PointArrays;

// Start from {0}.
typedef struct {
    int blocks;
    uint64_t random;
    double phase; // from 0 to 1: decides how the xforms' shares are rounded to whole blocks
    int *order;   // the blocks, sorted by the xform that they take next
    int *choices; // under xaos: that xform, for each
    Slice *runs;  // of `order`, for each xform; and afterwards, of the points that took it
    Slice *earlier;
    bool has_runs; // not before the first step
    PointArrays points, moved;
    float *scratch[4]; // a variation's points and its sum
    float *visibility; // of each point that has moved
    Samples samples;
    uint8_t ranks[1 << BLOCK][BLOCK]; // for each mask, which of its bits are set
    void *memory;
    size_t capacity;
} Walkers;

// Makes room for games of this many blocks, a multiple of BLOCK, and this many xforms.
bool walkers_reserve(Walkers *walkers, int blocks, int xforms, Error *error);
void walkers_release(Walkers *walkers);

// As flam3's do, they start anywhere between -1 and 1, in any colour.
void walkers_start(Walkers *walkers, int seed);

// Decides which blocks take which xform in the next step.
void walkers_deal(Walkers *walkers, const ChaosProgram *program);

#endif
