// Which map of one system turns into which of another.
#ifndef IFS_MORPH_PAIRING_H
#define IFS_MORPH_PAIRING_H

#include "ifs/system.h"

typedef struct {
    int maps[2]; // in the first system and in the second
} IndexPair;

typedef struct {
    int count;
    IndexPair *pairs;
    size_t capacity;
} Pairing;

// Pairs the maps at a low total of `costs`, which has a row for each map of `from`. `graph` gets
// one map per pair, whose `affine` the caller fills: with the first map of each pair it has the
// attractor of `from`, and with the second that of `to`. Whether or not this succeeds, free
// `pairs` and release `graph`.
bool pairing_make(Pairing *pairing, const System *from, const System *to, const double *costs,
                  System *graph, Error *error);

#endif
