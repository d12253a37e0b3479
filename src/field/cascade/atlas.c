#include "field/cascade/atlas.h"

#include "gpu/program.h"

enum { MIPMAP_SIDE_MIN = 8 };

// Texels across a mipmap level, without its border. The count is even.
static int mipmap_side(int inner_side, int level) {
    const int pairs = (inner_side + (2 << level) - 1) >> (level + 1);
    return 2 * pairs > MIPMAP_SIDE_MIN ? 2 * pairs : MIPMAP_SIDE_MIN;
}

// Stacks the levels in columns at the end of the strip.
static void add_mipmaps(Atlas *atlas) {
    int left = 0, top = atlas->room;
    for (int level = 1; level < MIPMAP_LEVELS; level++) {
        const int texels = mipmap_side(atlas->inner_side, level) + 2;
        if (top + texels > atlas->room) {
            left = atlas->strip_width, top = 0;
            atlas->strip_width += texels;
        }
        atlas->mipmap_corners[level] = (Point){left, top};
        top += texels;
    }
}

Atlas atlas_lay_out(const Clipmap *clipmaps, int group_count, int inner_side, int outer_side,
                    bool has_mipmaps, int limit) {
    int levels = 0;
    for (int group = 0; group < group_count; group++)
        levels = clipmaps[group].levels > levels ? clipmaps[group].levels : levels;
    const int fit = limit > inner_side ? limit / (inner_side + 1) : 1;
    Atlas atlas = {.clipmaps = clipmaps,
                   .inner_side = inner_side,
                   .outer_side = outer_side,
                   .levels = levels,
                   .group_count = group_count,
                   .room = inner_side + 1,
                   .strip_width = inner_side + 1 + levels * (outer_side + 1),
                   .strips_down = fit < group_count ? fit : group_count};
    if (has_mipmaps)
        add_mipmaps(&atlas);
    atlas.width = (group_count + atlas.strips_down - 1) / atlas.strips_down * atlas.strip_width;
    atlas.height = atlas.strips_down * (inner_side + 1);
    return atlas;
}

Point atlas_corner(const Atlas *atlas, int group, int level) {
    const int column = group / atlas->strips_down, row = group % atlas->strips_down;
    const int along = level > 0 ? atlas->room + (level - 1) * (atlas->outer_side + 1) : 0;
    return (Point){column * atlas->strip_width + along, row * atlas->room};
}

Affine atlas_place(const Atlas *atlas, int group, int level) {
    const Clipmap *clipmap = &atlas->clipmaps[group];
    const Point corner = atlas_corner(atlas, group, level);
    const double half = atlas_side(atlas, level) / 2.0;
    const double scale = half * clipmap->scale * power_of_two(-level);
    return (Affine){.a = scale,
                    .d = scale,
                    .e = corner.x + 0.5 + half - scale * clipmap->center.x,
                    .f = corner.y + 0.5 + half - scale * clipmap->center.y};
}

Mipmap atlas_mipmap(const Atlas *atlas, int level) {
    const double half = atlas->inner_side / 2.0;
    if (level == 0)
        return (Mipmap){{0, 0}, {half + 0.5, half + 0.5}, atlas->inner_side + 1, half, 1};
    // The page has a texel on the clipmap's centre, and that is the first of each block of four.
    const Point corner = atlas->mipmap_corners[level];
    const int side = mipmap_side(atlas->inner_side, level);
    const double shrink = power_of_two(-level), center = side / 2.0 + 1 + shrink / 2;
    return (Mipmap){corner,
                    {corner.x + center, corner.y + center},
                    side + 2,
                    half * shrink,
                    side / 2.0 / (half * shrink)};
}

void atlas_set_uniforms(const Atlas *atlas, GLuint program, const Target *texture) {
    program_set_vec2(program, "strip_size", atlas->strip_width, atlas->room);
    program_set_float(program, "outermost", power_of_two(atlas->levels));
    program_set_vec4(program, "sides", atlas->inner_side, atlas->outer_side,
                     1.0 / texture->capacity_width, 1.0 / texture->capacity_height);
}
