// The part of genome_blend() that makes the flame.
#ifndef FLAME_BLEND_XFORMS_H
#define FLAME_BLEND_XFORMS_H

#include "flame/flame.h"

enum { BLEND_FLAMES_MAX = 4 };

typedef struct {
    int count;
    const Flame *flames[BLEND_FLAMES_MAX];
    const double *shares;
    bool is_linear; // whether matrices blend by number, and not by angle and log length
} FlameMix;

// Fills an empty flame.
bool flame_blend(const FlameMix *mix, Flame *result, Error *error);

#endif
