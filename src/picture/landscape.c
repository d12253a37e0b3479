#include "picture/landscape.h"

#include "base/cancel.h"

// In texels: the greatest side of the map, of a patch that is drawn at once, and of a cell.
enum { MAP_SIDE_MAX = 4096, PATCH_SIDE = 2048, CELL = 16 };

// The map is this many times as wide as the view's diagonal.
static const double OVERHANG = 1.65;

static int map_side(const VideoSettings *video, Quality quality, int texture_size) {
    static const double fineness[] = {
        [QUALITY_DRAFT] = 0.7, [QUALITY_NORMAL] = 1.39, [QUALITY_BEST] = 2.78};
    const double wanted = fineness[quality] * hypot(video->width, video->height);
    return (int)fmin(fmax(wanted, 256), fmin(MAP_SIDE_MAX, texture_size)) / CELL * CELL;
}

static bool draw_patch(Gpu *gpu, Shading *shading, const ShadingInput *input, const Target *map,
                       int column, int row, Error *error) {
    const ProgramParams params = {.fragment = "picture/ground.frag",
                                  .defines = map->format == GL_R32F ? "GROUND_HEIGHTS" : NULL};
    const GLuint program = shading_use(shading, gpu, params, input, error);
    if (!program)
        return false;
    program_set_vec2(program, "ground_origin", column, row);
    program_set_float(program, "ground_side", map->width);
    target_bind(map);
    glViewport(column, row, input->window.width, input->window.height);
    program_cover(gpu);
    glFlush();
    return cancel_check(error);
}

static bool find_peaks(Landscape *landscape, Gpu *gpu, Error *error) {
    const int side = landscape->heights.width;
    if (!target_reserve(gpu, &landscape->peaks, GL_R32F, side / CELL, side / CELL, error))
        return false;
    const GLuint program =
        program_use(gpu, &(ProgramParams){.fragment = "picture/peaks.frag"}, error);
    if (!program)
        return false;
    program_set_texture(program, "heights", 0, landscape->heights.texture);
    program_set_int(program, "side", side);
    program_set_int(program, "cell", CELL);
    target_bind(&landscape->peaks);
    program_cover(gpu);
    return true;
}

bool landscape_draw_map(Landscape *landscape, Gpu *gpu, Field *field, Shading *shading,
                        const PictureParams *params, const FrameState *state, Error *error) {
    const VideoSettings *video = scene_video(params->scene);
    const int side = map_side(video, params->quality, gpu_device(gpu)->texture_size);
    if (!target_reserve(gpu, &landscape->colors, GL_RGBA16F, side, side, error) ||
        !target_reserve(gpu, &landscape->heights, GL_R32F, side, side, error))
        return false;
    target_set_filter(&landscape->colors, GL_LINEAR);
    landscape->span = OVERHANG * hypot(1, (double)video->height / video->width);
    View view = state->view;
    view.width *= landscape->span;
    const Window whole = window_of_view(view, side, side);
    const int step = (int)fmin(PATCH_SIDE, field_side_max(gpu));
    for (int row = 0; row < side; row += step) {
        for (int column = 0; column < side; column += step) {
            const Window patch = window_part(whole, column, row, (int)fmin(step, side - column),
                                             (int)fmin(step, side - row));
            ShadingInput input = {state, patch, NULL};
            const FieldRequest request = shading_request(shading, params, &input);
            input.field = field_render(field, &request, error);
            if (!input.field ||
                !draw_patch(gpu, shading, &input, &landscape->colors, column, row, error) ||
                !draw_patch(gpu, shading, &input, &landscape->heights, column, row, error))
                return false;
        }
    }
    return find_peaks(landscape, gpu, error);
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

void landscape_set(const Landscape *landscape, GLuint program, int first_unit,
                   const Relief *relief) {
    const Target *colors = &landscape->colors;
    const double view_width = colors->width / landscape->span;
    program_set_texture(program, "land_colors", first_unit, colors->texture);
    program_set_texture(program, "land_heights", first_unit + 1, landscape->heights.texture);
    program_set_texture(program, "land_peaks", first_unit + 2, landscape->peaks.texture);
    program_set_vec2(program, "land_colors_scale", 1.0 / colors->capacity_width,
                     1.0 / colors->capacity_height);
    program_set_float(program, "land_side", colors->width);
    program_set_float(program, "land_cell", CELL);
    program_set_float(program, "land_top", fabs(relief->height) * view_width);
    set_camera(program, relief, colors->width, view_width);
}

void landscape_release(Landscape *landscape) {
    target_release(&landscape->colors);
    target_release(&landscape->heights);
    target_release(&landscape->peaks);
}
