// The tuned constants of morphing.
#ifndef IFS_MORPH_TUNING_H
#define IFS_MORPH_TUNING_H

// What it costs to pair two maps, for the square of each difference between them. The more one
// weighs, the less of that motion a morph shows, and the more of the others.
#define COST_SHIFT 4.0
#define COST_TURN 0.25
#define COST_MINOR 2.0 // that of the major axis is 1
#define COST_MATRIX 0.125

#define SCALE_OFFSET 0.01 // log scale alone would hold a flat map flat until the very end
#define DRIFT_MAX 0.5     // radians that angles may move before a new key; less stores more keys
#define PLACEMENT_TOLERANCE 1e-3 // of the box that places a system; a moving end pays on each frame
#define FIT_MIN 1e-4 // less is noise in the placements; it also sends a half turn anticlockwise

enum {
    FLIP_TURNS_MAX = 3,   // mirrors flip in this many batches: with more, fewer are flat at once
    SWAP_ROUNDS_MAX = 16, // of exchanges that lower the cost of a pairing, each quadratic in time
};

#endif
