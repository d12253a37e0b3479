#include "layer/landscape/map.h"

#include <stdio.h>

#include "base/cancel.h"
#include "field/passes.h"
#include "layer/landscape/tuning.h"

// In texels: the greatest map whose field is drawn at once, and the patches of a larger one.
enum { WHOLE_SIDE_MAX = 3072, PATCH_SIDE = 2048 };

typedef struct {
    ShadingInput input;
    Box texels; // of the map
} Patch;

bool land_reserve(Gpu *gpu, Target *target, GLenum format, int width, int height, Error *error) {
    if (target->capacity_width != width || target->capacity_height != height)
        target_release(target);
    return target_reserve(gpu, target, format, width, height, error);
}

LandDefines land_defines(const Gpu *gpu, const char *more) {
    LandDefines defines;
    snprintf(defines.text, sizeof defines.text, "%s %s %s", LAND_DEFINES,
             passes_filter_defines(gpu), more);
    return defines;
}

static void describe_field(FrameKey *key, const FieldRequest *request) {
    frame_key_add_fractal(key, request->fractal);
    FRAME_KEY_ADD(key, request->window);
    FRAME_KEY_ADD(key, request->spread_unit);
}

static bool draw_field(LandMap *map, const LandSource *source, ShadingInput *input, Error *error) {
    FieldRequest request = shading_request(source->shading, source->params, input);
    // These move a crease by up to a texel. A block of addresses would be one pixel.
    if (request.quality != QUALITY_BEST) {
        request.takes_blocks = request.fractal->field != FIELD_INDEX;
        request.detail_side = (map->heights.width + LAND_DETAIL_SIDE) / 2;
    }
    describe_field(&map->field_key, &request);
    if (frame_key_changed(&map->field_key))
        map->values = field_render(source->field, &request, error);
    input->field = map->values;
    return input->field;
}

static bool fill(const Target *target, const Coverage *coverage, const char *shader,
                 const LandSource *source, const Patch *patch, Error *error) {
    const ProgramParams params = {.vertex = "layer/landscape/ground.vert",
                                  .fragment = shader,
                                  .defines = source->state->look.relief.height < 0 ? "SUNKEN" : ""};
    const GLuint program = shading_use(source->shading, source->gpu, params, &patch->input, error);
    if (!program)
        return false;
    program_set_vec2(program, "ground_origin", patch->texels.xmin, patch->texels.ymin);
    program_set_float(program, "ground_side", target->width);
    wedge_cover(&coverage->wedge, source->gpu, target, LAND_BANDS, &patch->texels);
    glFlush();
    return gpu_check(source->gpu, "drawing a landscape's map", error) && cancel_check(error);
}

static bool draw_ground(LandMap *map, const LandSource *source, Window whole, bool has_new_colors,
                        Error *error) {
    Gpu *gpu = source->gpu;
    const int side = whole.width;
    const int step = (int)fmin(side <= WHOLE_SIDE_MAX ? side : PATCH_SIDE, field_side_max(gpu));
    const GLenum format = source->shading->encodes_ground ? GL_RGB10_A2 : GL_RGBA16F;
    if (!land_reserve(gpu, &map->colors, format, side, side, error) ||
        !land_reserve(gpu, &map->heights, GL_R32F, side, side, error))
        return false;
    target_set_filter(&map->colors, GL_LINEAR);
    for (int row = 0; row < side; row += step) {
        for (int column = 0; column < side; column += step) {
            const Window window = window_part(whole, column, row, (int)fmin(step, side - column),
                                              (int)fmin(step, side - row));
            Patch patch = {{source->state, window, NULL},
                           {column, column + window.width, row, row + window.height}};
            if (!draw_field(map, source, &patch.input, error) ||
                (map->has_new_heights &&
                 !fill(&map->heights, &map->heights_coverage, "layer/landscape/heights.frag",
                       source, &patch, error)) ||
                (has_new_colors && !fill(&map->colors, &map->colors_coverage,
                                         "layer/landscape/colors.frag", source, &patch, error)))
                return false;
        }
    }
    passes_set_filter(gpu, &map->heights);
    return true;
}

bool land_map_update(LandMap *map, const LandSource *source, const LandView *view,
                     const Wedge *heights, Error *error) {
    const LayerState *state = source->state;
    View around = state->view;
    around.width *= view->span;
    const ShadingInput whole = {state, window_of_view(around, view->side, view->side), NULL};
    const FieldRequest request = shading_request(source->shading, source->params, &whole);
    describe_field(&map->heights_key, &request);
    map->has_new_heights =
        coverage_update(&map->heights_coverage, frame_key_changed(&map->heights_key), heights);

    if (!shading_describe(source->shading, source->gpu, state, &map->colors_key, error))
        return false;
    const Wedge seen = wedge_widened(land_view_wedge(view, 0), 2.0 / view->side);
    const bool has_new_colors =
        coverage_update(&map->colors_coverage, frame_key_changed(&map->colors_key), &seen);
    return !(map->has_new_heights || has_new_colors) ||
           draw_ground(map, source, whole.window, has_new_colors, error);
}

void land_map_forget(LandMap *map) {
    frame_key_forget(&map->heights_key);
    frame_key_forget(&map->colors_key);
    frame_key_forget(&map->field_key);
    map->heights_coverage = map->colors_coverage = (Coverage){0};
}

void land_map_release(LandMap *map) {
    land_map_forget(map);
    target_release(&map->colors);
    target_release(&map->heights);
}
