#include "layer/landscape/shadows.h"

#include "base/cancel.h"
#include "layer/landscape/tuning.h"

// Each pass sees this many times as far as the last.
enum { PASS_GAIN = 4 };

static double slant(const Relief *relief) {
    return fmax(cos(relief->light_elevation * DEGREE), LAND_SLANT_MIN);
}

// How far a shadow's top falls for each texel. `edge` is 1 for the umbra and -1 for the penumbra.
static double fall(const Relief *relief, int edge) {
    return (sin(relief->light_elevation * DEGREE) + edge * LAND_PENUMBRA) / slant(relief);
}

// The grid is a square as large as the map, turned about its centre, and so holds the land's disc.
static Affine lay_grid(const Relief *relief, double side) {
    const double c = cos(relief->light_azimuth * DEGREE), s = sin(relief->light_azimuth * DEGREE);
    const Affine turn = {c, -s, s, c, side / 2, side / 2};
    return affine_compose(
        turn, (Affine){LAND_SHADOW_LENGTH, 0, 0, LAND_SHADOW_WIDTH, -side / 2, -side / 2});
}

static GLuint use_pass(Gpu *gpu, const char *define, const Target *source, const Relief *relief,
                       Error *error) {
    const LandDefines defines = land_defines(gpu, define);
    const GLuint program =
        program_use_cover(gpu, "layer/landscape/shadows.frag", defines.text, error);
    if (program) {
        program_set_texture(program, "source", 0, source->texture);
        program_set_vec2(program, "scale", 1.0 / source->capacity_width,
                         1.0 / source->capacity_height);
        program_set_vec2(program, "fall", fall(relief, 1), fall(relief, -1));
    }
    return program;
}

static bool run_pass(LandShadows *shadows, Gpu *gpu, Error *error) {
    target_bind(&shadows->scratch);
    program_cover(gpu);
    glFlush();
    target_swap(&shadows->grid, &shadows->scratch);
    return cancel_check(error);
}

static bool seed(LandShadows *shadows, Gpu *gpu, const LandMap *map, const Relief *relief,
                 Error *error) {
    const GLuint program = use_pass(gpu, "SEED", &map->heights, relief, error);
    if (!program)
        return false;
    const double side = map->heights.width;
    const Affine m = shadows->to_land;
    program_set_vec4(program, "to_map", m.a, -m.c, m.b, -m.d);
    program_set_vec2(program, "origin", m.e, side - m.f);
    program_set_float(program, "side", side);
    program_set_float(program, "top", land_map_top(map, relief));
    program_set_float(program, "start", fmax(LAND_SHADOW_START * side, LAND_SHADOW_LENGTH + 1));
    return run_pass(shadows, gpu, error);
}

static bool sweep(LandShadows *shadows, Gpu *gpu, const LandMap *map, const Relief *relief,
                  Error *error) {
    const double longest = land_map_top(map, relief) / fmax(fall(relief, -1), 1e-9);
    const double columns = fmin(longest / LAND_SHADOW_LENGTH, shadows->grid.width);
    for (int stride = 1; stride < columns; stride *= PASS_GAIN) {
        const GLuint program = use_pass(gpu, "", &shadows->grid, relief, error);
        if (!program)
            return false;
        program_set_float(program, "stride", stride);
        program_set_float(program, "last", shadows->grid.width - 1);
        if (!run_pass(shadows, gpu, error))
            return false;
    }
    return true;
}

bool land_shadows_update(LandShadows *shadows, Gpu *gpu, const LandMap *map, const Relief *relief,
                         Error *error) {
    const Relief *old = &shadows->relief;
    if (shadows->map_serial == map->serial && old->height == relief->height &&
        old->light_azimuth == relief->light_azimuth &&
        old->light_elevation == relief->light_elevation)
        return true;
    shadows->map_serial = 0;
    const int side = map->heights.width;
    const int width = (int)(side / LAND_SHADOW_LENGTH), height = (int)(side / LAND_SHADOW_WIDTH);
    shadows->to_land = lay_grid(relief, side);
    if (!target_reserve(gpu, &shadows->grid, GL_RGBA16F, width, height, error) ||
        !target_reserve(gpu, &shadows->scratch, GL_RGBA16F, width, height, error))
        return false;
    target_set_filter(&shadows->grid, GL_NEAREST);
    target_set_filter(&shadows->scratch, GL_NEAREST);
    if (!seed(shadows, gpu, map, relief, error) || !sweep(shadows, gpu, map, relief, error))
        return false;
    target_set_filter(&shadows->grid, GL_LINEAR);
    shadows->map_serial = map->serial;
    shadows->relief = *relief;
    return true;
}

void land_shadows_set(const LandShadows *shadows, GLuint program, int unit) {
    const Target *grid = &shadows->grid;
    const double x = 1.0 / grid->capacity_width, y = 1.0 / grid->capacity_height;
    const Affine m = affine_compose((Affine){x, 0, 0, y, 0, 0}, affine_invert(shadows->to_land));
    program_set_texture(program, "land_shadows", unit, grid->texture);
    program_set_vec4(program, "land_to_shadows", m.a, m.c, m.b, m.d);
    program_set_vec4(program, "land_shadows_frame", m.e, m.f, (grid->width - 0.5) * x,
                     (grid->height - 0.5) * y);
}

void land_shadows_release(LandShadows *shadows) {
    target_release(&shadows->grid);
    target_release(&shadows->scratch);
}
