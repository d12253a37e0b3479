#include "layer/landscape/map.h"

#include <stdio.h>

#include "base/cancel.h"
#include "field/passes.h"
#include "layer/landscape/tuning.h"

// In texels: the greatest side of the map, what its side is a multiple of, and the side of a patch
// that is drawn at once.
enum { MAP_SIDE_MAX = 4096, MAP_SIDE_UNIT = 2 * LAND_CELL, PATCH_SIDE = 2048 };

static int map_side(const VideoSettings *video, Quality quality, int texture_size) {
    static const double supersample[] = {
        [QUALITY_DRAFT] = 0.7, [QUALITY_NORMAL] = 1.39, [QUALITY_BEST] = 2.78};
    const double wanted = supersample[quality] * hypot(video->width, video->height);
    return (int)fmin(fmax(wanted, 256), fmin(MAP_SIDE_MAX, texture_size)) / MAP_SIDE_UNIT *
           MAP_SIDE_UNIT;
}

static bool draw_patch(const LandMap *map, Gpu *gpu, Shading *shading, const ShadingInput *input,
                       int column, int row, Error *error) {
    const ProgramParams params = {.fragment = "layer/landscape/ground.frag",
                                  .defines = "LOOK_BY_QUADS"};
    const GLuint program = shading_use(shading, gpu, params, input, error);
    if (!program)
        return false;
    program_set_vec2(program, "ground_origin", column, row);
    program_set_float(program, "ground_side", map->colors.width);
    target_bind(&map->colors);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D,
                           map->heights.texture, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glViewport(column, row, input->window.width, input->window.height);
    program_cover(gpu);
    glFlush();
    return gpu_check(gpu, "drawing a landscape's map", error) && cancel_check(error);
}

static bool draw_ground(LandMap *map, Gpu *gpu, Field *field, Shading *shading,
                        const LayerParams *params, const LayerState *state, Error *error) {
    const VideoSettings *video = params->layer->video;
    const int side = map_side(video, params->settings.quality, gpu_device(gpu)->texture_size);
    const GLenum format = shading->encodes_ground ? GL_RGB10_A2 : GL_RGBA16F;
    // The two share their texture coordinates, and so must be allocated alike.
    if (map->colors.format != format)
        target_release(&map->heights);
    if (!target_reserve(gpu, &map->colors, format, side, side, error) ||
        !target_reserve(gpu, &map->heights, GL_R32F, side, side, error))
        return false;
    target_set_filter(&map->colors, GL_LINEAR);
    map->span = LAND_OVERHANG * hypot(1, (double)video->height / video->width);
    View view = state->view;
    view.width *= map->span;
    const Window whole = window_of_view(view, side, side);
    const int step = (int)fmin(PATCH_SIDE, field_side_max(gpu));
    for (int row = 0; row < side; row += step) {
        for (int column = 0; column < side; column += step) {
            const Window patch = window_part(whole, column, row, (int)fmin(step, side - column),
                                             (int)fmin(step, side - row));
            ShadingInput input = {state, patch, NULL};
            const FieldRequest request = shading_request(shading, params, &input);
            input.field = field_render(field, &request, error);
            if (!input.field || !draw_patch(map, gpu, shading, &input, column, row, error))
                return false;
        }
    }
    return true;
}

static bool find_cells(LandMap *map, Gpu *gpu, Error *error) {
    const Target *heights = &map->heights;
    const int count = heights->width / LAND_CELL;
    const GLuint program =
        program_use_cover(gpu, "layer/landscape/cells.frag", LAND_DEFINES, error);
    if (!program || !target_reserve(gpu, &map->cells, GL_RG16F, count, count, error))
        return false;
    target_set_filter(heights, GL_NEAREST);
    program_set_texture(program, "heights", 0, heights->texture);
    program_set_vec2(program, "scale", 1.0 / heights->capacity_width,
                     1.0 / heights->capacity_height);
    program_set_int(program, "side", heights->width);
    target_bind(&map->cells);
    program_cover(gpu);
    passes_set_filter(gpu, heights);
    return true;
}

// A pass from one texel a cell to another.
static bool spread(Gpu *gpu, const char *shader, const Target *source, Target *target,
                   GLenum format, Error *error) {
    const GLuint program = program_use_cover(gpu, shader, LAND_DEFINES, error);
    if (!program || !target_reserve(gpu, target, format, source->width, source->width, error))
        return false;
    program_set_texture(program, "source", 0, source->texture);
    program_set_int(program, "count", source->width);
    program_set_int(program, "is_down", source->format == format);
    target_bind(target);
    program_cover(gpu);
    return true;
}

static bool spread_cells(LandMap *map, Gpu *gpu, Error *error) {
    const char *const summits = "layer/landscape/summits.frag";
    return spread(gpu, "layer/landscape/bounds.frag", &map->cells, &map->bounds, GL_RGBA8, error) &&
           spread(gpu, summits, &map->cells, &map->scratch, GL_RGBA16F, error) &&
           spread(gpu, summits, &map->scratch, &map->summits, GL_RGBA16F, error);
}

bool land_map_update(LandMap *map, Gpu *gpu, Field *field, Shading *shading,
                     const LayerParams *params, const LayerState *state, Error *error) {
    if (!shading_describe(shading, gpu, state, &map->key, error))
        return false;
    const bool is_sunken = state->look.relief.height < 0;
    FRAME_KEY_ADD(&map->key, is_sunken);
    if (!frame_key_changed(&map->key))
        return true;
    map->serial++;
    const bool ok = draw_ground(map, gpu, field, shading, params, state, error) &&
                    find_cells(map, gpu, error) && spread_cells(map, gpu, error);
    if (!ok)
        frame_key_forget(&map->key);
    return ok;
}

double land_map_top(const LandMap *map, const Relief *relief) {
    return fabs(relief->height) * (map->colors.width / map->span);
}

LandDefines land_defines(const Gpu *gpu, const char *more) {
    LandDefines defines;
    snprintf(defines.text, sizeof defines.text, "%s %s %s", LAND_DEFINES,
             passes_filter_defines(gpu), more);
    return defines;
}

// The camera looks at the view's centre, a third of the way up the highest ground.
static void set_camera(GLuint program, const Relief *relief, double side, double view_width) {
    const double across = cos(relief->camera_elevation * DEGREE);
    const double z = sin(relief->camera_elevation * DEGREE);
    const double x = cos(relief->camera_azimuth * DEGREE), y = sin(relief->camera_azimuth * DEGREE);
    const double distance = relief->camera_distance * view_width;
    const double lens = 2 * tan(relief->camera_fov * DEGREE / 2);
    program_set_vec4(program, "land_eye", side / 2 + distance * across * x,
                     side / 2 + distance * across * y,
                     fabs(relief->height) * view_width / 3 + distance * z, distance);
    program_set_vec4(program, "land_forward", -across * x, -across * y, -z, 0);
    program_set_vec4(program, "land_right", -lens * y, lens * x, 0, 0);
    program_set_vec4(program, "land_up", -lens * z * x, -lens * z * y, lens * across, 0);
}

void land_map_set(const LandMap *map, GLuint program, int first_unit, const Relief *relief) {
    const Target *colors = &map->colors;
    program_set_texture(program, "land_colors", first_unit, colors->texture);
    program_set_texture(program, "land_heights", first_unit + 1, map->heights.texture);
    program_set_vec2(program, "land_scale", 1.0 / colors->capacity_width,
                     1.0 / colors->capacity_height);
    program_set_float(program, "land_side", colors->width);
    program_set_float(program, "land_top", land_map_top(map, relief));
    set_camera(program, relief, colors->width, colors->width / map->span);
}

void land_map_release(LandMap *map) {
    frame_key_forget(&map->key);
    target_release(&map->colors);
    target_release(&map->heights);
    target_release(&map->cells);
    target_release(&map->bounds);
    target_release(&map->summits);
    target_release(&map->scratch);
}
