// Colours and lights a field, with more samples where the picture is rough.
#include <stdio.h>

#include "base/cancel.h"
#include "base/progress.h"
#include "gpu/bands.h"
#include "layer/landscape/landscape.h"
#include "layer/layer.h"
#include "layer/sample_pattern.h"
#include "scene/limits.h"

// In 8-bit steps. A pixel's mean differs from its centre by at most an eighth of the bend at a
// crease, so a square that bends less than the first is left within a quarter of a step. Noise
// whose root mean square is below the second is left at about one step by 16 samples.
#define BEND_MAX 2.0
#define NOISE_MAX 12.0

// The most that are shaded in one draw.
enum { DRAW_PIXELS = 1 << 22 };

enum { SLOPES_ACROSS = 2048 };
_Static_assert(SCENE_SIDE_MAX / SLOPES_ACROSS <= FIELD_TILE, "a slope must end within the margin");

typedef struct {
    Gpu *gpu;
    Field *field;
    const Target *values; // the field that was drawn last
    FrameKey key;         // of that
    Shading shading;
    PictureParams params;
    TileLayout layout;
    int cells;       // to the side of a rough pixel; 0 for no antialiasing
    Target masks[2]; // which squares of FIELD_TILE pixels are rough, and which are noisy too
    Landscape landscape;
} FieldRenderer;

static bool check(const PictureParams *params, const LayerState *state, Error *error) {
    const VideoSettings *video = scene_video(params->scene);
    const FieldRequest request = {.fractal = &state->fractal,
                                  .window =
                                      window_of_view(state->view, video->width, video->height),
                                  .quality = params->quality,
                                  .method = params->method,
                                  .renderer = params->renderer};

    if (field_check(&request, error))
        return true;
    if (error->status == STATUS_BAD_INPUT) {
        const Error cause = *error;
        error_set(error, STATUS_BAD_INPUT, state->system_location, "%s", cause.message);
    }
    return false;
}

static bool is_landscape(const LayerState *state) {
    return state->look.relief.enabled && state->look.relief.has_camera;
}

// In a large picture, a slope between neighbours would show the field's least errors as facets.
static int slope_reach(const FieldRenderer *renderer) {
    const int width = scene_video(renderer->params.scene)->width / renderer->layout.downscale;
    return width < 2 * SLOPES_ACROSS ? 1 : width / SLOPES_ACROSS;
}

static GLuint use_shade(FieldRenderer *renderer, const ShadingInput *input, bool masked,
                        Error *error) {
    const bool has_rays = is_landscape(input->state) && renderer->params.renderer == 1;
    const ProgramParams params = {.vertex = masked ? "layer/field/rough_tiles.vert" : NULL,
                                  .fragment = has_rays ? "layer/landscape/renderer_1.frag"
                                                       : "layer/field/shade.frag"};
    return shading_use(&renderer->shading, renderer->gpu, params, input, error);
}

// Decides the layout, and how many samples a rough pixel takes beyond those that all take.
static Sampling choose_sampling(FieldRenderer *renderer, const LayerState *first) {
    const PictureParams *params = &renderer->params;
    const Look *look = &first->look;
    const bool is_best = params->quality == QUALITY_BEST,
               is_draft = params->quality == QUALITY_DRAFT;
    const bool prefilters =
        look->antialias && params->renderer > 1 && field_prefilters(params->method);
    // Only more samples can smooth the borders between addresses.
    const bool wants_more =
        is_best ? look->antialias : !is_draft && prefilters && first->fractal.field == FIELD_INDEX;
    const bool is_simple = scene_video(params->scene)->shutter <= 0 && !look->shader_text;
    const bool is_plain = is_simple && !look->relief.enabled;
    const bool packs_relief = is_simple && !is_landscape(first) && params->renderer > 1;
    const int supersample = wants_more && prefilters && is_plain ? 2 : 1;
    renderer->cells = supersample == 1 && (wants_more || (!is_draft && is_landscape(first)))
                          ? (is_best ? 4 : 2)
                          : 0;
    renderer->layout = (TileLayout){.downscale = is_draft ? 2 : 1,
                                    .supersample = supersample,
                                    .is_direct = (is_plain || packs_relief) && !renderer->cells};
    // Slopes and roughness look at neighbours, which must not end where the tile does.
    renderer->layout.margin =
        renderer->cells ? FIELD_TILE : look->relief.enabled * slope_reach(renderer);
    // Beams, and the blocks in which pixels are coloured, must line up with the tile.
    if (is_landscape(first) && params->renderer > 1)
        renderer->layout.margin = LAND_BEAM;
    else if (renderer->layout.is_direct)
        renderer->layout.margin += renderer->layout.margin % 2;
    // Shifted samples, averaged, blur by a pixel themselves.
    const bool is_shifted = renderer->cells && !is_landscape(first);
    return (Sampling){.footprint = !prefilters  ? 0
                                   : is_shifted ? 0.5
                                                : 1,
                      .supersample = supersample};
}

static bool configure(void *self, Gpu *gpu, const PictureParams *params, const LayerState *first,
                      TileLayout *layout, Error *error) {
    FieldRenderer *renderer = self;
    const Look *look = &first->look;
    renderer->gpu = gpu;
    renderer->params = *params;
    frame_key_forget(&renderer->key);
    frame_key_forget(&renderer->landscape.map.key);
    renderer->layout = (TileLayout){.downscale = 1, .supersample = 1, .is_direct = true};
    const Sampling sampling = params->format == PIXELS_FIELD
                                  ? (Sampling){.footprint = 0, .supersample = 1}
                                  : choose_sampling(renderer, first);
    *layout = renderer->layout;
    if ((!renderer->field && !(renderer->field = field_create(gpu, error))) ||
        !shading_configure(&renderer->shading, first, params, sampling, error))
        return false;
    const ShadingInput trial = {first, window_of_view(first->view, 1, 1), NULL};
    return !look->shader_text || params->format == PIXELS_FIELD ||
           use_shade(renderer, &trial, false, error);
}

static void release(void *self) {
    FieldRenderer *renderer = self;
    target_release(&renderer->masks[0]);
    target_release(&renderer->masks[1]);
    landscape_release(&renderer->landscape);
    shading_release(&renderer->shading);
    frame_key_forget(&renderer->key);
    field_destroy(renderer->field);
}

static Window window_moved(Window window, Point shift) {
    window.to_scene = affine_compose(window.to_scene, (Affine){1, 0, 0, 1, shift.x, shift.y});
    return window;
}

static ShadingInput input_of(const FieldRenderer *renderer, const TileRequest *request) {
    const VideoSettings *video = scene_video(renderer->params.scene);
    const Tile tile = request->tile;
    const double k = (double)renderer->layout.downscale / renderer->layout.supersample;
    const int margin = renderer->layout.margin;
    Window whole = window_of_view(request->state->view, video->width, video->height);
    whole.to_scene = affine_compose(whole.to_scene, (Affine){k, 0, 0, k, 0, 0});
    // Prefiltered pixels are coloured in blocks, and blocks are drawn in twos.
    const int unit = is_landscape(request->state) && renderer->params.renderer > 1 ? LAND_BEAM
                     : renderer->shading.sampling.footprint > 0                    ? 4
                                                                                   : 1;
    const int width = unit * (int)ceil((ceil(tile.width / k) + 2 * margin) / unit);
    const int height = unit * (int)ceil((ceil(tile.height / k) + 2 * margin) / unit);
    return (ShadingInput){request->state,
                          window_part(whole, (int)(tile.column / k) - margin,
                                      (int)(tile.row / k) - margin, width, height),
                          NULL};
}

// The last field serves again where only the colours or the light have changed.
static bool draw_field(FieldRenderer *renderer, ShadingInput *input, Error *error) {
    FieldRequest request = shading_request(&renderer->shading, &renderer->params, input);
    // Only a relief has a margin here. A smooth block comes from one sample, and light shows that.
    request.takes_blocks = renderer->layout.is_direct && !renderer->layout.margin;
    // Those shaders round otherwise, so a still would differ from the same frame of a sequence.
    request.quick_compile = request.renderer == 1 && renderer->params.format != PIXELS_YUV420;
    request.will_mask = renderer->cells && !request.shows_slopes &&
                        scene_video(renderer->params.scene)->shutter <= 0;
    frame_key_add_fractal(&renderer->key, request.fractal);
    FRAME_KEY_ADD(&renderer->key, request.window);
    FRAME_KEY_ADD(&renderer->key, request.spread_unit);
    // Supersampling draws over it.
    if (frame_key_changed(&renderer->key) || !renderer->values || renderer->cells)
        renderer->values = field_render(renderer->field, &request, error);
    input->field = renderer->values;
    return input->field;
}

static bool draw_direct(void *self, const TileRequest *request, ProgramParams pack, Error *error) {
    FieldRenderer *renderer = self;
    ShadingInput input = input_of(renderer, request);
    if (!draw_field(renderer, &input, error))
        return false;
    char defines[128];
    snprintf(defines, sizeof defines, "%s REACH=%d DIRECT%s", pack.defines, slope_reach(renderer),
             renderer->params.format == PIXELS_FIELD && field_is_blocks(input.field) ? " BLOCKS"
                                                                                     : "");
    pack.defines = defines;
    if (renderer->params.format != PIXELS_FIELD)
        return shading_use(&renderer->shading, renderer->gpu, pack, &input, error);
    const GLuint program = program_use(renderer->gpu, &pack, error);
    if (program)
        program_set_texture(program, "source", 0, input.field->texture);
    return program;
}

// Adds a sample to `earlier` ones, everywhere or only where `mask` is set.
static bool add_sample(FieldRenderer *renderer, const ShadingInput *input, Accumulator *accumulator,
                       int earlier, const Target *mask, Error *error) {
    const int width = input->window.width, height = input->window.height;
    const GLuint program = use_shade(renderer, input, mask, error);
    if (!program || !accumulator_bind(accumulator, renderer->gpu, program, SHADING_UNITS, earlier,
                                      width, height, error))
        return false;
    program_set_int(program, "look_reach", slope_reach(renderer));
    if (is_landscape(input->state))
        landscape_set_1(&renderer->landscape, program, SHADING_UNITS + 2,
                        &input->state->look.relief);
    const int pixels = is_landscape(input->state) ? LAND_DRAW_RAYS_1 : DRAW_PIXELS;
    if (!mask)
        return bands_cover(renderer->gpu, &accumulator->mean, pixels, error);
    program_set_texture(program, "tiles_mask", SHADING_UNITS + 1, mask->texture);
    program_set_int(program, "tiles_across", mask->width);
    program_set_vec2(program, "tiles_size", 2.0 * FIELD_TILE / width, 2.0 * FIELD_TILE / height);
    return bands_draw(renderer->gpu, GL_TRIANGLES, 6 * mask->width * mask->height,
                      6 * (pixels / (FIELD_TILE * FIELD_TILE)), error);
}

// Marks, in masks[tier], the squares of the first sample that are rough, or for tier 1 noisy.
static bool find_rough(FieldRenderer *renderer, const Target *first, int tier, Error *error) {
    Target *mask = &renderer->masks[tier];
    if (!target_reserve(renderer->gpu, mask, GL_R8, (first->width + FIELD_TILE - 1) / FIELD_TILE,
                        (first->height + FIELD_TILE - 1) / FIELD_TILE, error))
        return false;
    const ProgramParams params = {.fragment = "layer/field/rough.frag",
                                  .defines = SHADER_CONSTANT(BEND_MAX) SHADER_CONSTANT(NOISE_MAX)};
    const GLuint program = program_use(renderer->gpu, &params, error);
    if (!program)
        return false;
    program_set_texture(program, "picture", 0, first->texture);
    program_set_vec2(program, "size", first->width, first->height);
    program_set_int(program, "side", FIELD_TILE);
    program_set_int(program, "wants_noise", tier);
    target_bind(mask);
    program_cover(renderer->gpu);
    return true;
}

// A distance field has no detail finer than its lines, and a relief is dear to sample.
static bool may_be_noisy(const FieldRenderer *renderer, const LayerState *state) {
    return !state->look.relief.enabled && renderer->shading.sampling.footprint == 0 &&
           state->fractal.field != FIELD_DISTANCE;
}

static int further_samples(const FieldRenderer *renderer, const LayerState *state) {
    return (may_be_noisy(renderer, state) ? PATTERN_ROUNDS : 1) * renderer->cells * renderer->cells;
}

// Replaces the centre of each rough pixel by one sample in each cell, or four where it is noisy.
static bool resample_rough(FieldRenderer *renderer, ShadingInput input, Accumulator *accumulator,
                           Error *error) {
    const bool relief = input.state->look.relief.enabled;

    if (!find_rough(renderer, &accumulator->mean, 0, error) ||
        (may_be_noisy(renderer, input.state) &&
         !find_rough(renderer, &accumulator->mean, 1, error)))
        return false;
    // An even count of samples then ends in the target that holds the smooth squares.
    target_swap(&accumulator->mean, &accumulator->previous);
    const int round = renderer->cells * renderer->cells;
    const int samples = further_samples(renderer, input.state);
    const Window window = input.window;
    for (int i = 0; i < samples; i++) {
        const Target *mask = &renderer->masks[i >= round];
        const Point shift = pattern_in_pixel(i, renderer->cells);
        input.window = window_moved(window, shift);
        const ProgressSpan outer = progress_enter(1 + i, 1 + samples);
        // Relief reads the field beyond the edge of a rough square.
        if (!is_landscape(input.state))
            input.field = field_resample(renderer->field, shift, relief ? NULL : mask, error);
        progress_leave(outer);
        if ((!is_landscape(input.state) && !input.field) ||
            !add_sample(renderer, &input, accumulator, i, mask, error))
            return false;
    }
    return true;
}

static bool draw(void *self, const TileRequest *request, Accumulator *accumulator, Error *error) {
    FieldRenderer *renderer = self;
    ShadingInput input = input_of(renderer, request);
    const bool is_blurred = request->instants > 1;
    // Each instant takes another place in the pixel, so blur and antialiasing share their samples.
    if (is_blurred && renderer->cells)
        input.window =
            window_moved(input.window, pattern_with_instant(request->instant, request->instants));
    const ProgressSpan outer =
        progress_enter(0, is_blurred ? 1 : 1 + further_samples(renderer, input.state));
    const bool drawn =
        is_landscape(input.state)
            ? land_map_update(&renderer->landscape.map, renderer->gpu, renderer->field,
                              &renderer->shading, &renderer->params, input.state, error)
            : draw_field(renderer, &input, error);
    progress_leave(outer);
    if (!drawn)
        return false;
    if (is_landscape(input.state) && renderer->params.renderer > 1) {
        const LandscapePass pass = {renderer->gpu,    &renderer->shading,
                                    &input,           accumulator,
                                    request->instant, is_blurred ? 0 : renderer->cells};
        return landscape_draw(&renderer->landscape, &pass, error);
    }
    return add_sample(renderer, &input, accumulator, request->instant, NULL, error) &&
           (is_blurred || !renderer->cells || resample_rough(renderer, input, accumulator, error));
}

const Renderer renderer_field = {check,      sizeof(FieldRenderer), release, configure, draw,
                                 draw_direct};
