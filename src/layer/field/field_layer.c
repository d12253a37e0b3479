#include "layer/field/field_layer.h"

#include <stdio.h>

#include "base/progress.h"
#include "gpu/bands.h"
#include "layer/field/shading.h"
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
    LayerParams params;
    TileLayout layout;
    int cells;       // to the side of a rough pixel; 0 for no antialiasing
    Target masks[2]; // which squares of FIELD_TILE pixels are rough, and which are noisy too
} FieldLayer;

bool field_layer_check(const LayerParams *params, const LayerState *state, Error *error) {
    const VideoSettings *video = params->layer->video;
    const FieldRequest request = {.fractal = &state->fractal,
                                  .window =
                                      window_of_view(state->view, video->width, video->height),
                                  .quality = params->settings.quality,
                                  .method = params->settings.method};
    if (field_check(&request, error))
        return true;
    if (error->status == STATUS_BAD_INPUT) {
        const Error cause = *error;
        error_set(error, STATUS_BAD_INPUT, state->system_location, "%s", cause.message);
    }
    return false;
}

double field_layer_cost(const LayerState *state) {
    const FieldKind field = state->fractal.field;
    return field == FIELD_INDEX || field == FIELD_DISTANCE ? 2 : 1;
}

static double cost(const LayerState *state) {
    return (state->look.relief.enabled ? 2 : 1) * field_layer_cost(state);
}

// In a large picture, a slope between neighbours would show the field's least errors as facets.
static int slope_reach(const FieldLayer *layer) {
    const int width = layer->params.layer->video->width / layer->layout.downscale;
    return width < 2 * SLOPES_ACROSS ? 1 : width / SLOPES_ACROSS;
}

// Whether one sample a pixel, prefiltered or not, falls short of the quality.
static bool needs_more_samples(const LayerParams *params, const LayerState *first) {
    if (params->settings.quality == QUALITY_BEST)
        return first->look.antialias;
    // No prefiltering can smooth the borders between addresses.
    return params->settings.quality == QUALITY_NORMAL && first->fractal.field == FIELD_INDEX &&
           shading_prefilters(params, &first->look);
}

// Chooses among three ways: one sample a pixel; four, which the pack pass averages; or one, and
// then more wherever the picture turns out to be rough.
static Sampling choose_sampling(FieldLayer *layer, const LayerState *first) {
    const LayerParams *params = &layer->params;
    const Look *look = &first->look;
    const bool prefilters = shading_prefilters(params, look);
    const bool can_fuse =
        params->is_alone && params->layer->video->shutter <= 0 && !look->shader_text;
    TileLayout *layout = &layer->layout;
    if (!needs_more_samples(params, first)) {
        // Slopes look at neighbours, which must not end where the tile does. The blocks in which
        // the pack pass colours pixels must line up with it.
        layout->is_fused = can_fuse;
        layout->margin = look->relief.enabled ? slope_reach(layer) : 0;
        layout->margin += can_fuse ? layout->margin % 2 : 0;
        return (Sampling){.footprint = prefilters ? 1 : 0, .supersample = 1};
    }
    if (prefilters && can_fuse && !look->relief.enabled) {
        layout->is_fused = true;
        layout->supersample = 2;
        return (Sampling){.footprint = 1, .supersample = 2};
    }
    layout->margin = FIELD_TILE;
    layer->cells = params->settings.quality == QUALITY_BEST ? 4 : 2;
    // Shifted samples, averaged, blur by a pixel themselves.
    return (Sampling){.footprint = prefilters ? 0.5 : 0, .supersample = 1};
}

static bool configure(void *self, Gpu *gpu, const LayerParams *params, const LayerState *first,
                      TileLayout *layout, Error *error) {
    FieldLayer *layer = self;
    const bool is_raw = params->settings.format == PIXELS_FIELD;
    layer->gpu = gpu;
    layer->params = *params;
    layer->cells = 0;
    layer->layout =
        (TileLayout){layer_downscale(&params->settings), .supersample = 1, .is_fused = is_raw};
    frame_key_forget(&layer->key);
    const Sampling sampling =
        is_raw ? (Sampling){.footprint = 0, .supersample = 1} : choose_sampling(layer, first);
    *layout = layer->layout;
    return (layer->field || (layer->field = field_create(gpu, error))) &&
           shading_configure(&layer->shading, gpu, first, params, sampling, error);
}

static void release(void *self) {
    FieldLayer *layer = self;
    target_release(&layer->masks[0]);
    target_release(&layer->masks[1]);
    shading_release(&layer->shading);
    frame_key_forget(&layer->key);
    field_destroy(layer->field);
}

Window field_layer_window(const LayerParams *params, const TileLayout *layout,
                          const TileRequest *request, int unit) {
    const VideoSettings *video = params->layer->video;
    const Tile tile = request->tile;
    const double k = (double)layout->downscale / layout->supersample;
    const int margin = layout->margin;
    const Window whole =
        window_scaled(window_of_view(request->state->view, video->width, video->height), k);
    const int width = unit * (int)ceil((ceil(tile.width / k) + 2 * margin) / unit);
    const int height = unit * (int)ceil((ceil(tile.height / k) + 2 * margin) / unit);
    return window_part(whole, (int)(tile.column / k) - margin, (int)(tile.row / k) - margin, width,
                       height);
}

// Prefiltered pixels are coloured in blocks, and blocks are drawn in twos.
static ShadingInput input_of(const FieldLayer *layer, const TileRequest *request) {
    const int unit = layer->shading.sampling.footprint > 0 ? 4 : 1;
    return (ShadingInput){request->state,
                          field_layer_window(&layer->params, &layer->layout, request, unit), NULL};
}

// The last field serves again where only the colours or the light have changed.
static bool draw_field(FieldLayer *layer, ShadingInput *input, Error *error) {
    FieldRequest request = shading_request(&layer->shading, &layer->params, input);
    // Only a relief has a margin here. A smooth block comes from one sample, and light shows that.
    request.takes_blocks = layer->layout.is_fused && !layer->layout.margin;
    request.will_mask =
        layer->cells && !request.shows_slopes && layer->params.layer->video->shutter <= 0;
    frame_key_add_fractal(&layer->key, request.fractal);
    FRAME_KEY_ADD(&layer->key, request.window);
    FRAME_KEY_ADD(&layer->key, request.spread_unit);
    // Supersampling draws over it.
    if (frame_key_changed(&layer->key) || !layer->values || layer->cells)
        layer->values = field_render(layer->field, &request, error);
    input->field = layer->values;
    return input->field;
}

static bool draw_fused(void *self, const TileRequest *request, ProgramParams pack, Error *error) {
    FieldLayer *layer = self;
    ShadingInput input = input_of(layer, request);
    if (!draw_field(layer, &input, error))
        return false;
    char defines[128];
    snprintf(defines, sizeof defines, "%s REACH=%d FUSED%s", pack.defines, slope_reach(layer),
             layer->params.settings.format == PIXELS_FIELD && field_is_blocks(input.field)
                 ? " BLOCKS"
                 : "");
    pack.defines = defines;
    if (layer->params.settings.format != PIXELS_FIELD)
        return shading_use(&layer->shading, layer->gpu, pack, &input, error);
    const GLuint program = program_use(layer->gpu, &pack, error);
    if (program)
        program_set_texture(program, "source", 0, input.field->texture);
    return program;
}

// Adds a sample to `earlier` ones, everywhere or only where `mask` is set.
static bool add_sample(FieldLayer *layer, const ShadingInput *input, Accumulator *accumulator,
                       int earlier, const Target *mask, Error *error) {
    const int width = input->window.width, height = input->window.height;
    const ProgramParams params = {.vertex = mask ? "layer/field/rough_tiles.vert" : NULL,
                                  .fragment = "layer/field/shade.frag"};
    const GLuint program = shading_use(&layer->shading, layer->gpu, params, input, error);
    if (!program || !accumulator_bind(accumulator, layer->gpu, program, SHADING_UNITS, earlier,
                                      width, height, error))
        return false;
    program_set_int(program, "look_reach", slope_reach(layer));
    if (!mask)
        return bands_cover(layer->gpu, &accumulator->mean, DRAW_PIXELS, error);
    program_set_texture(program, "tiles_mask", SHADING_UNITS + 1, mask->texture);
    program_set_int(program, "tiles_across", mask->width);
    program_set_vec2(program, "tiles_size", 2.0 * FIELD_TILE / width, 2.0 * FIELD_TILE / height);
    return bands_draw(layer->gpu, GL_TRIANGLES, 6 * mask->width * mask->height,
                      6 * (DRAW_PIXELS / (FIELD_TILE * FIELD_TILE)), error);
}

// Marks, in masks[tier], the squares of the first sample that are rough, or for tier 1 noisy.
static bool find_rough(FieldLayer *layer, const Target *first, int tier, Error *error) {
    Target *mask = &layer->masks[tier];
    if (!target_reserve(layer->gpu, mask, GL_R8, (first->width + FIELD_TILE - 1) / FIELD_TILE,
                        (first->height + FIELD_TILE - 1) / FIELD_TILE, error))
        return false;
    char defines[64];
    snprintf(defines, sizeof defines,
             "BENDS_SIDE=%d" SHADER_CONSTANT(BEND_MAX) SHADER_CONSTANT(NOISE_MAX), FIELD_TILE);
    const GLuint program = program_use_cover(layer->gpu, "layer/field/rough.frag", defines, error);
    if (!program)
        return false;
    program_set_texture(program, "picture", 0, first->texture);
    program_set_vec2(program, "size", first->width, first->height);
    program_set_int(program, "wants_noise", tier);
    target_bind(mask);
    program_cover(layer->gpu);
    return true;
}

// A distance field has no detail finer than its lines, and a relief is dear to sample.
static bool may_be_noisy(const FieldLayer *layer, const LayerState *state) {
    return !state->look.relief.enabled && layer->shading.sampling.footprint == 0 &&
           state->fractal.field != FIELD_DISTANCE;
}

static int further_samples(const FieldLayer *layer, const LayerState *state) {
    return (may_be_noisy(layer, state) ? PATTERN_ROUNDS : 1) * layer->cells * layer->cells;
}

// Replaces the centre of each rough pixel by one sample in each cell, or four where it is noisy.
static bool resample_rough(FieldLayer *layer, ShadingInput input, Accumulator *accumulator,
                           Error *error) {
    const bool relief = input.state->look.relief.enabled;
    if (!find_rough(layer, &accumulator->mean, 0, error) ||
        (may_be_noisy(layer, input.state) && !find_rough(layer, &accumulator->mean, 1, error)))
        return false;
    // An even count of samples then ends in the target that holds the smooth squares.
    target_swap(&accumulator->mean, &accumulator->previous);
    const int round = layer->cells * layer->cells;
    const int samples = further_samples(layer, input.state);
    const Window window = input.window;
    for (int i = 0; i < samples; i++) {
        const Target *mask = &layer->masks[i >= round];
        const Point shift = pattern_in_pixel(i, layer->cells);
        input.window = window_moved(window, shift);
        const ProgressSpan outer = progress_enter(1 + i, 1 + samples);
        // Relief reads the field beyond the edge of a rough square.
        input.field = field_resample(layer->field, shift, relief ? NULL : mask, error);
        progress_leave(outer);
        if (!input.field || !add_sample(layer, &input, accumulator, i, mask, error))
            return false;
    }
    return true;
}

static bool draw(void *self, const TileRequest *request, Accumulator *accumulator, Error *error) {
    FieldLayer *layer = self;
    ShadingInput input = input_of(layer, request);
    const bool is_blurred = request->instants > 1;
    // Each instant takes another place in the pixel, so blur and antialiasing share their samples.
    if (is_blurred && layer->cells)
        input.window =
            window_moved(input.window, pattern_with_instant(request->instant, request->instants));
    const ProgressSpan outer =
        progress_enter(0, is_blurred ? 1 : 1 + further_samples(layer, input.state));
    const bool drawn = draw_field(layer, &input, error);
    progress_leave(outer);
    return drawn && add_sample(layer, &input, accumulator, request->instant, NULL, error) &&
           (is_blurred || !layer->cells || resample_rough(layer, input, accumulator, error));
}

const LayerClass field_layer = {field_layer_check, cost, sizeof(FieldLayer), release,
                                configure,         draw, draw_fused,         NULL};
