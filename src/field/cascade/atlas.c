#include "field/cascade/atlas.h"

Atlas atlas_lay_out(const Clipmap *clipmaps, int group_count, int inner_side, int outer_side,
                    int limit) {
    int levels = 0;
    for (int group = 0; group < group_count; group++)
        levels = clipmaps[group].levels > levels ? clipmaps[group].levels : levels;
    const int fit = limit > inner_side ? limit / (inner_side + 1) : 1;
    Atlas atlas = {.clipmaps = clipmaps,
                   .inner_side = inner_side,
                   .outer_side = outer_side,
                   .room = inner_side + 1,
                   .strip_width = inner_side + 1 + levels * (outer_side + 1),
                   .strips_down = fit < group_count ? fit : group_count};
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
