// Most of a landscape is smooth, and most of a ray's way is through empty air. So a beam for each
// square finds where its rays need look, and a square takes more rays only while it still bends.
#include "layer/landscape/rays.h"

#include <stdio.h>

#include "gpu/bands.h"

enum { PROBE_PITCH = 2, REFINING_DRAWS = 4 };

enum {
    UNIT_MEAN = SHADING_UNITS,
    UNIT_MASK,
    UNIT_CELLS,
    UNIT_BEAMS,
    UNIT_SHADOWS,
    UNIT_COLORS,
    UNIT_HEIGHTS,
};

static const char *mean_defines(const LandscapePass *pass) {
    return pass->earlier ? "" : "MEAN_FIRST";
}

// `pitch` is the window's pixels to the side of one of the target's.
static GLuint use_land(const Landscape *landscape, const LandscapePass *pass, ProgramParams params,
                       int pitch, Error *error) {
    const ShadingInput *input = pass->input;
    const LandDefines defines = land_defines(pass->gpu, params.defines);
    params.defines = defines.text;
    const GLuint program = shading_use(pass->shading, pass->gpu, params, input, error);
    if (!program)
        return 0;
    program_set_texture(program, "land_colors", UNIT_COLORS, landscape->map.colors.texture);
    program_set_texture(program, "land_heights", UNIT_HEIGHTS, landscape->map.heights.texture);
    const Window window = window_scaled(input->window, pitch);
    land_view_set(pass->view, program, shading_to_view(&input->state->view, &window));
    return program;
}

static bool reserve(Target *target, const LandscapePass *pass, GLenum format, int pitch,
                    Error *error) {
    const Window *window = &pass->input->window;
    return target_reserve(pass->gpu, target, format, window->width / pitch, window->height / pitch,
                          error);
}

static bool draw_beams(Landscape *landscape, const LandscapePass *pass, Error *error) {
    const ProgramParams params = {.fragment = "layer/landscape/beams.frag", .defines = ""};
    const GLuint program = use_land(landscape, pass, params, LAND_BEAM, error);
    if (!program || !reserve(&landscape->beams, pass, GL_RGBA32F, LAND_BEAM, error))
        return false;
    program_set_texture(program, "land_summits", UNIT_CELLS, landscape->bounds.summits.texture);
    program_set_float(program, "land_spread", pass->view->spread);
    return bands_cover(pass->gpu, &landscape->beams, LAND_DRAW_RAYS, error);
}

static GLuint use_rays(const Landscape *landscape, const LandscapePass *pass, int pitch, int cells,
                       Error *error) {
    char defines[64];
    snprintf(defines, sizeof defines, "%s LAND_PITCH=%d LAND_RAYS=%d",
             pitch == 1 ? mean_defines(pass) : "MEAN_FIRST", pitch, cells);
    const ProgramParams params = {.vertex = pitch == 1 ? "layer/landscape/squares.vert" : NULL,
                                  .fragment = "layer/landscape/rays.frag",
                                  .defines = defines};
    const GLuint program = use_land(landscape, pass, params, pitch, error);
    if (!program)
        return 0;
    program_set_texture(program, "land_bounds", UNIT_CELLS, landscape->bounds.near.texture);
    program_set_texture(program, "land_beams", UNIT_BEAMS, landscape->beams.texture);
    program_set_texture(program, "land_shadows", UNIT_SHADOWS, landscape->shadows.grid.texture);
    return program;
}

static bool draw_probes(Landscape *landscape, const LandscapePass *pass, Error *error) {
    const GLuint program = use_rays(landscape, pass, PROBE_PITCH, 1, error);
    if (!program || !reserve(&landscape->probes, pass, GL_RGBA16F, PROBE_PITCH, error))
        return false;
    target_set_filter(&landscape->probes, GL_LINEAR);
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
    char more[32];
    snprintf(more, sizeof more, "BENDS_SIDE=%d %s", tier ? LAND_SQUARE : LAND_SQUARE / PROBE_PITCH,
             tier ? "" : "PROBES");
    const LandDefines defines = land_defines(pass->gpu, more);
    const GLuint program =
        program_use_cover(pass->gpu, "layer/landscape/mask.frag", defines.text, error);
    if (!program || !reserve(&landscape->masks[tier], pass, GL_R8, LAND_SQUARE, error))
        return false;
    program_set_texture(program, "picture", 0, picture->texture);
    program_set_texture(program, "earlier", 1, earlier->texture);
    program_set_vec2(program, "size", picture->width, picture->height);
    const double bend = tier ? LAND_PIXEL_BEND_MAX / pass->cells : LAND_PROBE_BEND_MAX;
    const double gentle = tier && pass->cells == 2 ? LAND_GENTLE_BEND_MAX : bend;
    program_set_vec2(program, "bends_max", bend / 255, gentle / 255);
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
    // A software driver sorts out the points on one core, while the others draw the last part.
    const int squares = mask->width * mask->height;
    const double most = fmin((double)LAND_DRAW_RAYS / (LAND_SQUARE * LAND_SQUARE * cells * cells),
                             ceil((double)squares / REFINING_DRAWS));
    return bands_draw(pass->gpu, GL_POINTS, squares, (int)most, error);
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

bool landscape_update(Landscape *landscape, const LandSource *source, const LandView *view,
                      Error *error) {
    Wedge heights = wedge_swept(land_bounds_wedge(view), land_shadows_reach(view));
    // The first frame draws the plain around the disc, which changes only if the land turns over.
    heights.radius = 0.5;
    const bool is_sunken = source->state->look.relief.height < 0;
    if (is_sunken != landscape->is_sunken)
        landscape_forget(landscape);
    landscape->is_sunken = is_sunken;
    const bool ok =
        land_map_update(&landscape->map, source, view, &heights, error) &&
        land_bounds_update(&landscape->bounds, source->gpu, &landscape->map, view, error) &&
        land_shadows_update(&landscape->shadows, source->gpu, &landscape->map, view, error);
    if (!ok)
        landscape_forget(landscape);
    return ok;
}

void landscape_forget(Landscape *landscape) {
    land_map_forget(&landscape->map);
    landscape->bounds.coverage = landscape->shadows.coverage = (Coverage){0};
}

bool landscape_draw(Landscape *landscape, const LandscapePass *pass, Error *error) {
    return check_points(pass->gpu, error) && draw_beams(landscape, pass, error) &&
           draw_probes(landscape, pass, error) && interpolate(landscape, pass, error) &&
           refine(landscape, pass, 0, 1, error) &&
           (!pass->cells || refine(landscape, pass, 1, pass->cells, error));
}

void landscape_release(Landscape *landscape) {
    land_map_release(&landscape->map);
    land_bounds_release(&landscape->bounds);
    land_shadows_release(&landscape->shadows);
    target_release(&landscape->beams);
    target_release(&landscape->probes);
    target_release(&landscape->masks[0]);
    target_release(&landscape->masks[1]);
}
