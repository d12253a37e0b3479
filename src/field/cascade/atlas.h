// Where the pages lie in a texture: a strip for each group, with its pages side by side, and then
// any mipmaps of its first page.
#ifndef FIELD_CASCADE_ATLAS_H
#define FIELD_CASCADE_ATLAS_H

#include "field/cascade/plan/clipmap.h"

enum { MIPMAP_LEVELS = 11 };

// A page of side N has N + 1 texels each way, so that texel centres lie on its edges.
typedef struct {
    const Clipmap *clipmaps;
    int inner_side, outer_side;
    int levels; // the most that any clipmap has
    int room;   // texels each way for a first page, which may use fewer
    int group_count, strip_width, strips_down;
    Point mipmap_corners[MIPMAP_LEVELS];
    int width, height;
    double decay; // in steps, if it holds moments as tails.h says; else 0
} Atlas;

// `outer_side` is at most `inner_side`. The height is within `limit`; the width may not be.
Atlas atlas_lay_out(const Clipmap *clipmaps, int group_count, int inner_side, int outer_side,
                    bool has_mipmaps, int limit);

static inline int atlas_side(const Atlas *atlas, int level) {
    return level > 0 ? atlas->outer_side : atlas->inner_side;
}

// The top left corner of a page's first texel.
Point atlas_corner(const Atlas *atlas, int group, int level);

// From the disc to the atlas, by way of one page.
Affine atlas_place(const Atlas *atlas, int group, int level);

// A first page, at level 0, or a copy with texels 2^level times as wide. Coarse ones reach further.
typedef struct {
    Point corner, center; // within a strip: its first texel's corner, and the clipmap's centre
    int texels;           // each way, with its border
    double scale, extent; // texels in a clipmap's unit; how many units it reaches from the centre
} Mipmap;

Mipmap atlas_mipmap(const Atlas *atlas, int level);

// Sets the uniforms of atlas.glsl but for its sampler, in the current program.
void atlas_set_uniforms(const Atlas *atlas, GLuint program, const Target *texture);

#endif
