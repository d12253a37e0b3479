// What stands in for an xform that one end of a blend lacks: as nearly the identity as its
// partner's variations can make, so that the way between them is short.
#ifndef FLAME_PADDING_H
#define FLAME_PADDING_H

#include "flame/flame.h"

enum { PADDING_VARIATIONS_MAX = 16 };

typedef struct {
    Xform xform; // of no weight
    Variation variations[PADDING_VARIATIONS_MAX];
} Padding;

// `partner` is one of `flame`'s, or NULL for the plain identity. A blend that is linear cannot turn
// a map over.
void padding_make(Padding *padding, const Flame *flame, const Xform *partner, bool is_linear);

#endif
