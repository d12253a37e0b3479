// Between flames, as flam3 goes from one to the next.
#ifndef FLAME_BLEND_H
#define FLAME_BLEND_H

#include "flame/genome.h"

enum { BLEND_FLAMES_MAX = 4 };

// Genomes in order, and their shares, which add up to 1 and may be negative. All have a camera, or
// none has; likewise a palette.
typedef struct {
    int count;
    const Genome *genomes[BLEND_FLAMES_MAX];
    double shares[BLEND_FLAMES_MAX];
} GenomeMix;

// The genome that the blend is leaving says how it is done.
static inline const Genome *mix_leader(const GenomeMix *mix) {
    return mix->genomes[(mix->count - 1) / 2];
}

// Xforms are paired by their order. The result has the same variations whatever the shares are.
// Release it whether or not this succeeds.
bool genome_blend(const GenomeMix *mix, Genome *result, Error *error);

// The part of that which fills the empty flame.
bool flame_blend(const GenomeMix *mix, Flame *result, Error *error);

#endif
