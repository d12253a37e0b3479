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

// Two palettes as one, with the share `blend` of the second.
void palette_blend(const Color *first, const Color *second, double blend, Color *result);

// The first genome's transition is used, and xforms are paired by their order. The result has the
// same variations whatever the shares are. Release it whether or not this succeeds.
bool genome_blend(const GenomeMix *mix, Genome *result, Error *error);

// The part of that which fills the empty flame.
bool flame_blend(const GenomeMix *mix, Flame *result, Error *error);

#endif
