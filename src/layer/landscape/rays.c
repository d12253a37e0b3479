// Most of a landscape is smooth, and most of a ray's way is through empty air. So a beam for each
// square finds where its rays need look, and a square takes more rays only while it still bends.
#include "layer/landscape/rays.h"

#include <stdio.h>

#include "gpu/bands.h"

enum { PROBE_PITCH = 2 };

enum {
    UNIT_MEAN = SHADING_UNITS,
    UNIT_MASK,
    UNIT_CELLS,
    UNIT_BEAMS,
    UNIT_SHADOWS,
    UNIT_MAP,
};

static const char *mean_defines(const LandscapePass *pass) {
    return pass->earlier ? "" : "MEAN_FIRST";
}

static GLuint use_land(const Landscape *landscape, const LandscapePass *pass, const char *vertex,
                       const char *fragment, bool has_one_ray, Error *error) {
    char more[32];
    snprintf(more, sizeof more, "%s%s", mean_defines(pass), has_one_ray ? " LAND_ONE_RAY" : "");
    const LandDefines defines = land_defines(pass->gpu, more);
    const ProgramParams params = {.vertex = vertex, .fragment = fragment, .defines = defines.text};
    const GLuint program = shading_use(pass->shading, pass->gpu, params, pass->input, error);
    if (program)
        land_map_set(&landscape->map, program, UNIT_MAP, &pass->input->state->look.relief);
    return program;
}

static bool reserve(Target *target, const LandscapePass *pass, GLenum format, int pitch,
                    Error *error) {
    const Window *window = &pass->input->window;
    return target_reserve(pass->gpu, target, format, window->width / pitch, window->height / pitch,
                          error);
}

static void set_cells(GLuint program, const char *name, const char *scale, const Target *cells) {
    program_set_texture(program, name, UNIT_CELLS, cells->texture);
    program_set_vec2(program, scale, 1.0 / LAND_CELL / cells->capacity_width,
                     1.0 / LAND_CELL / cells->capacity_height);
}

static bool draw_beams(Landscape *landscape, const LandscapePass *pass, Error *error) {
    const GLuint program =
        use_land(landscape, pass, NULL, "layer/landscape/beams.frag", false, error);
    if (!program || !reserve(&landscape->beams, pass, GL_RGBA32F, LAND_BEAM, error))
        return false;
    set_cells(program, "land_summits", "land_summits_scale", &landscape->map.summits);
    return bands_cover(pass->gpu, &landscape->beams, LAND_DRAW_RAYS, error);
}

static GLuint use_rays(const Landscape *landscape, const LandscapePass *pass, int pitch, int cells,
                       Error *error) {
    const GLuint program =
        use_land(landscape, pass, pitch == 1 ? "layer/landscape/squares.vert" : NULL,
                 "layer/landscape/rays.frag", cells == 1, error);
    if (!program)
        return 0;
    set_cells(program, "land_bounds", "land_bounds_scale", &landscape->map.bounds);
    program_set_texture(program, "land_beams", UNIT_BEAMS, landscape->beams.texture);
    land_shadows_set(&landscape->shadows, program, UNIT_SHADOWS);
    program_set_float(program, "land_pitch", pitch);
    program_set_float(program, "land_cells", cells);
    return program;
}

static bool draw_probes(Landscape *landscape, const LandscapePass *pass, Error *error) {
    const GLuint program = use_rays(landscape, pass, PROBE_PITCH, 1, error);
    if (!program || !reserve(&landscape->probes, pass, GL_RGBA16F, PROBE_PITCH, error))
        return false;
    target_set_filter(&landscape->probes, GL_LINEAR);
    program_set_texture(program, "mean_so_far", UNIT_MEAN, 0);
    program_set_float(program, "mean_share", 1);
    return bands_cover(pass->gpu, &landscape->probes, LAND_DRAW_RAYS, error);
}

static bool interpolate(const Landscape *landscape, const LandscapePass *pass, Error *error) {
    const Target *probes = &landscape->probes;
    const Window *window = &pass->input->window;
    const GLuint program =
        program_use_cover(pass->gpu, "layer/landscape/smooth.frag", mean_defines(pass), error);
    if (!program || !accumulator_bind(pass->accumulator, pass->gpu, program, UNIT_MEAN,
                                      pass->earlier, window->width, window->height, error))
        return false;
    program_set_texture(program, "probes", 0, probes->texture);
    program_set_vec2(program, "scale", 1.0 / PROBE_PITCH / probes->capacity_width,
                     1.0 / PROBE_PITCH / probes->capacity_height);
    program_cover(pass->gpu);
    return true;
}

// Fills masks[0] from the probes, or masks[1] from the pixels.
static bool find_squares(Landscape *landscape, const LandscapePass *pass, int tier, Error *error) {
    const Target *picture = tier ? &pass->accumulator->mean : &landscape->probes;
    const Target *earlier = tier ? &landscape->masks[0] : &landscape->beams;
    const GLuint program = program_use_cover(pass->gpu, "layer/landscape/mask.frag", NULL, error);
    if (!program || !reserve(&landscape->masks[tier], pass, GL_R8, LAND_SQUARE, error))
        return false;
    program_set_texture(program, "picture", 0, picture->texture);
    program_set_texture(program, "earlier", 1, earlier->texture);
    program_set_vec2(program, "size", picture->width, picture->height);
    program_set_int(program, "side", picture->width / landscape->masks[tier].width);
    program_set_int(program, "is_probes", !tier);
    program_set_int(program, "finer", tier ? 1 : LAND_BEAM / LAND_SQUARE);
    program_set_float(program, "bend_max",
                      (tier ? LAND_PIXEL_BEND_MAX : LAND_PROBE_BEND_MAX) / 255);
    target_bind(&landscape->masks[tier]);
    program_cover(pass->gpu);
    return true;
}

// Draws the sample again in the squares that need it, with `cells` rays each way in a pixel.
static bool refine(Landscape *landscape, const LandscapePass *pass, int tier, int cells,
                   Error *error) {
    const Target *mask = &landscape->masks[tier];
    const GLuint program =
        find_squares(landscape, pass, tier, error) ? use_rays(landscape, pass, 1, cells, error) : 0;
    if (!program)
        return false;
    program_set_texture(program, "land_mask", UNIT_MASK, mask->texture);
    program_set_vec2(program, "land_squares", mask->width, mask->height);
    accumulator_bind_again(pass->accumulator, program, UNIT_MEAN, pass->earlier);
    const int rays = LAND_SQUARE * LAND_SQUARE * cells * cells;
    return bands_draw(pass->gpu, GL_POINTS, mask->width * mask->height, LAND_DRAW_RAYS / rays,
                      error);
}

static bool check_points(const Gpu *gpu, Error *error) {
    GLfloat sizes[2] = {0};
    glGetFloatv(GL_ALIASED_POINT_SIZE_RANGE, sizes);
    return sizes[1] >= LAND_SQUARE ||
           error_failed(error,
                        "a landscape needs points of %d pixels, but %s draws only %g; use "
                        "--device software",
                        LAND_SQUARE, gpu_device(gpu)->name, (double)sizes[1]);
}

bool landscape_draw(Landscape *landscape, const LandscapePass *pass, Error *error) {
    return check_points(pass->gpu, error) &&
           land_shadows_update(&landscape->shadows, pass->gpu, &landscape->map,
                               &pass->input->state->look.relief, error) &&
           draw_beams(landscape, pass, error) && draw_probes(landscape, pass, error) &&
           interpolate(landscape, pass, error) && refine(landscape, pass, 0, 1, error) &&
           (!pass->cells || refine(landscape, pass, 1, pass->cells, error));
}

void landscape_release(Landscape *landscape) {
    land_map_release(&landscape->map);
    land_shadows_release(&landscape->shadows);
    target_release(&landscape->beams);
    target_release(&landscape->probes);
    target_release(&landscape->masks[0]);
    target_release(&landscape->masks[1]);
}
