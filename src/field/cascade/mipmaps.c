#include "field/cascade/mipmaps.h"

#include <stdio.h>

#include "field/cascade/plan/presets.h"
#include "field/passes.h"
#include "gpu/program.h"

// The most levels that one draw goes down. Each doubles its taps both ways.
enum { LEAP_MAX = 3 };

MipmapLookup mipmaps_choose(const Atlas *atlas, Affine m, double snap) {
    const double major = affine_stretch(m), minor = fabs(affine_determinant(m)) / major;
    const double side = lesser(sqrt(major * minor), ANISOTROPY_MAX * minor);
    const double texels = side * atlas->inner_side / 2 / TEXELS_IN_FOOTPRINT;
    const double exact = texels > 1 ? log2(texels) : 0;
    const double blend = greater(0, lesser((exact - floor(exact) - snap) / (1 - 2 * snap), 1));
    const double level = lesser(floor(exact) + blend, MIPMAP_LEVELS - 1.001);
    const int first = (int)level, last = first + (level > first);
    return (MipmapLookup){atlas_mipmap(atlas, first), atlas_mipmap(atlas, last), last,
                          level - first, lesser(texels, 1)};
}

// Draws one level of every group from level `from`, which is finer or the same.
static void draw_level(GLuint program, Gpu *gpu, const Atlas *atlas, int level, int from) {
    const Mipmap to = atlas_mipmap(atlas, level), source = atlas_mipmap(atlas, from);
    program_set_vec4(program, "rect", to.corner.x, to.corner.y, to.texels, to.texels);
    program_set_vec4(program, "to_place", to.center.x, to.center.y, 1 / to.scale, 0);
    // A copy takes the border too.
    program_set_vec4(program, "source", source.center.x, source.center.y, source.scale,
                     level == from ? INFINITY : source.extent);
    program_set_int(program, "leap", level - from);
    program_instances(gpu, atlas->group_count);
}

// A pass cannot read the texture that it draws into, so some levels go by way of the spare one.
// Changing targets costs more than taps do, so each visit to a target draws several levels.
bool mipmaps_build(const Target *pages, const Target *spare, Gpu *gpu, const Atlas *atlas, int last,
                   Error *error) {
    if (last == 0)
        return true;
    char defines[64];
    snprintf(defines, sizeof defines, "%s%s", atlas->decay > 0 ? "TAILS " : "",
             passes_filter_defines(gpu));
    const ProgramParams params = {"field/cascade/mipmap.vert", "field/cascade/mipmap.frag",
                                  .defines = defines};
    const GLuint program = program_use(gpu, &params, error);
    if (!program)
        return false;
    atlas_set_uniforms(atlas, program, pages);
    program_set_int(program, "strips_down", atlas->strips_down);
    program_set_vec2(program, "to_clip", 2.0 / pages->width, 2.0 / pages->height);
    for (int from = 0; from < last; from += 2 * LEAP_MAX) {
        const int to = (int)lesser(from + 2 * LEAP_MAX, last),
                  middle = (int)greater(to - LEAP_MAX, from + 1);
        program_set_texture(program, "atlas", 0, pages->texture);
        target_bind(spare);
        for (int level = from + 1; level <= middle; level++)
            draw_level(program, gpu, atlas, level, from);
        program_set_texture(program, "atlas", 0, spare->texture);
        target_bind(pages);
        for (int level = from + 1; level <= to; level++)
            draw_level(program, gpu, atlas, level, level < middle ? level : middle);
    }
    return true;
}
