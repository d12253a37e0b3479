// Where the pages lie in a texture: a strip for each group, with its pages side by side.
#ifndef FIELD_CASCADE_ATLAS_H
#define FIELD_CASCADE_ATLAS_H

#include "field/cascade/clipmap.h"

// A page of side N has N + 1 texels each way, so that texel centres lie on its edges.
typedef struct {
    const Clipmap *clipmaps;
    int inner_side, outer_side;
    int room; // texels each way for a first page, which may use fewer
    int strip_width, strips_down;
    int width, height;
} Atlas;

// `outer_side` is at most `inner_side`. The height is within `limit`; the width may not be.
Atlas atlas_lay_out(const Clipmap *clipmaps, int group_count, int inner_side, int outer_side,
                    int limit);

static inline int atlas_side(const Atlas *atlas, int level) {
    return level > 0 ? atlas->outer_side : atlas->inner_side;
}

// The top left corner of a page's first texel.
Point atlas_corner(const Atlas *atlas, int group, int level);

// From the disc to the atlas, by way of one page.
Affine atlas_place(const Atlas *atlas, int group, int level);

#endif
