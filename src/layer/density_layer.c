// Makes a picture of a density. One histogram serves all the tiles and instants of a frame.
#include <stdio.h>

#include "color/palette.h"
#include "density/blur.h"
#include "density/density.h"
#include "layer/frame_key.h"
#include "layer/layer.h"
#include "layer/sample_pattern.h"

// A histogram of more cells than this gets fewer to a pixel, or at last is made for each tile.
#define CELLS_MAX 8e7

// The recursion pays for every cell, and its cells are smooth already.
enum { RECURSION_SUPERSAMPLE_MAX = 2 };

// Across an open shutter. They cost a chaos game no samples.
enum { SAMPLED_INSTANTS_MAX = 256 };

typedef struct {
    Gpu *gpu;
    LayerParams params;
    int downscale;
    Density *density;
    FrameKey key; // of the histogram
    DensityPlan plan;
    LayerState instant;
    Target exposed;
    DensityBlur blur;
} DensityLayer;

// The part of the picture that the histogram covers.
typedef struct {
    Tile pixels; // with the margin; in a draft, its pixels are the coarse ones
    int margin, supersample;
} Region;

static bool check(const LayerParams *params, const LayerState *state, Error *error) {
    Error cause;
    return density_check(&state->flame, state->is_affine, params->settings.method, &cause) ||
           error_at(error, state->system_location, "%s", cause.message);
}

// A chaos game takes about as long for four samples as the cascade does for a pixel.
static double cost(const LayerState *state) {
    return state->is_affine ? 2 : fmax(state->tone.samples / 4, 2);
}

static void release(void *self) {
    DensityLayer *layer = self;
    density_destroy(layer->density);
    frame_key_forget(&layer->key);
    layer_state_release(&layer->instant);
    target_release(&layer->exposed);
    blur_release(&layer->blur);
}

static bool configure(void *self, Gpu *gpu, const LayerParams *params, const LayerState *first,
                      TileLayout *layout, Error *error) {
    DensityLayer *layer = self;
    (void)first;
    layer->gpu = gpu;
    layer->params = *params;
    layer->downscale = layer_downscale(&params->settings);
    frame_key_forget(&layer->key);
    layer_state_release(&layer->instant);
    *layout = (TileLayout){layer->downscale, .supersample = 1, .reach = BLUR_REACH_MAX,
                           .is_fused = params->is_alone, .spans_shutter = true};
    return layer->density || (layer->density = density_create(gpu, error));
}

static bool wants_shares(const DensityLayer *layer) {
    return layer->params.settings.format == PIXELS_FIELD;
}

// A tile in the picture's own pixels, with a margin.
static Tile widened(const DensityLayer *layer, Tile tile, int margin) {
    const int k = layer->downscale;
    return (Tile){tile.column / k - margin, tile.row / k - margin,
                  (tile.width + 4 * k - 1) / (4 * k) * 4 + 2 * margin,
                  (tile.height + 2 * k - 1) / (2 * k) * 2 + 2 * margin};
}

static Region region_of(const DensityLayer *layer, const TileRequest *request) {
    const VideoSettings *video = layer->params.layer->video;
    const Tone *tone = &request->state->tone;
    const bool is_plain = wants_shares(layer) || layer->downscale > 1;
    // Whether a frame is sampled is not yet known, and a margin must do either way.
    const BlurLaw law = blur_law(tone, 1, layer->downscale, true);
    Region region = {.margin = wants_shares(layer) ? 4 : blur_reach(&law)};
    region.pixels = widened(layer, (Tile){0, 0, video->width, video->height}, region.margin);
    const double room = sqrt(CELLS_MAX / region.pixels.width / region.pixels.height);
    const bool is_recursive =
        request->state->is_affine && !density_asks_for_chaos(layer->params.settings.method);
    const double most = is_plain       ? 1
                        : is_recursive ? RECURSION_SUPERSAMPLE_MAX
                                       : TONE_SUPERSAMPLE_MAX;
    region.supersample = (int)fmax(fmin(round(tone->supersample), fmin(room, most)), 1);
    if (room < 1)
        region.pixels = widened(layer, request->tile, region.margin);
    return region;
}

static bool fill_palette(const Look *look, Color *palette, Error *error) {
    Color own[DENSITY_COLORS];
    if (!palette_sample(&look->palette, 1, own, DENSITY_COLORS, error))
        return false;
    for (int i = 0; i < DENSITY_COLORS; i++) {
        const double place = look->cycles * (i + 0.5) / DENSITY_COLORS + look->offset;
        palette[i] =
            own[(int)fmin(fmax((place - floor(place)) * DENSITY_COLORS, 0), DENSITY_COLORS - 1)];
    }
    return true;
}

static Window picture_of(const DensityLayer *layer, const LayerState *state) {
    const VideoSettings *video = layer->params.layer->video;
    return window_of_view(state->view, video->width, video->height);
}

// The request borrows the palette.
static bool make_request(const DensityLayer *layer, const LayerState *state, Region region,
                         Color *palette, DensityRequest *request, Error *error) {
    const Gradient *gradient = state->look.palette.gradient;
    const int fine = region.supersample;
    const double k = (double)layer->downscale / fine;
    const Window cells = window_scaled(picture_of(layer, state), k);
    *request =
        (DensityRequest){&state->flame, palette, gradient && !gradient->stepped,
                         window_part(cells, region.pixels.column * fine, region.pixels.row * fine,
                                     region.pixels.width * fine, region.pixels.height * fine),
                         fine};
    return fill_palette(&state->look, palette, error);
}

static bool add_instants(DensityLayer *layer, double frame, Region region, Error *error) {
    const double open = layer->params.layer->video->shutter / 360;
    const int count = layer->plan.is_sampled
                          ? (int)fmin(layer->plan.instants_max, SAMPLED_INSTANTS_MAX)
                          : pattern_instants(layer->params.settings.quality);
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        Color palette[DENSITY_COLORS];
        DensityRequest request;
        const double time = frame + open * ((i + 0.5) / count - 0.5);
        ok = layer_evaluate(layer->params.layer, time, &layer->instant, error) &&
             make_request(layer, &layer->instant, region, palette, &request, error) &&
             density_add(layer->density, &request, i, count, error);
    }
    return ok;
}

// The last histogram serves again for another tile, or where only the tone has changed.
static bool update_histogram(DensityLayer *layer, const LayerState *state, Region region,
                             Error *error) {
    const LayerParams *params = &layer->params;
    const VideoSettings *video = params->layer->video;
    Color palette[DENSITY_COLORS];
    DensityFrame frame = {.picture = picture_of(layer, state),
                          .is_affine = state->is_affine,
                          .method = params->settings.method,
                          .samples = state->tone.samples * video->width * video->height /
                                     pow(layer->downscale, 2),
                          .reference = wants_shares(layer) ? NAN : state->tone.reference,
                          .is_exact = wants_shares(layer),
                          .is_blurred = video->shutter > 0 && !wants_shares(layer),
                          .quality = params->settings.quality};
    if (!make_request(layer, state, region, palette, &frame.middle, error))
        return false;
    const double numbers[] = {frame.samples, frame.reference, frame.is_blurred ? state->frame : 0,
                              frame.middle.blends_palette};
    frame_key_add_flame(&layer->key, &state->flame);
    FRAME_KEY_ADD(&layer->key, frame.middle.window);
    FRAME_KEY_ADD(&layer->key, palette);
    FRAME_KEY_ADD(&layer->key, numbers);
    if (!frame_key_changed(&layer->key))
        return true;
    const bool ok = density_begin(layer->density, &frame, &layer->plan, error) &&
                    (frame.is_blurred ? add_instants(layer, state->frame, region, error)
                                      : density_add(layer->density, &frame.middle, 0, 1, error));
    if (!ok)
        frame_key_forget(&layer->key);
    return ok;
}

// flam3 brightens by 268/256, and shows 256 levels in 255.
static void set_tone(GLuint program, const LayerState *state) {
    const Tone *tone = &state->tone;
    const double threshold = tone->gamma_threshold;
    const Color background = state->look.background;
    program_set_vec4(program, "tone_curve", tone->brightness * 268 / 256, 1 / tone->gamma,
                     threshold,
                     threshold > 0 ? fmin(pow(threshold, 1 / tone->gamma - 1), 1e30) : 0);
    program_set_vec2(program, "tone_color", tone->vibrancy, tone->highlight_power);
    program_set_vec4(program, "tone_background", background.red, background.green, background.blue,
                     background.alpha);
}

// Makes current a program that includes tone.glsl, set up for the tile; 0 on failure.
static GLuint use_tone(DensityLayer *layer, const TileRequest *request, ProgramParams params,
                       Error *error) {
    const LayerState *state = request->state;
    const Region region = region_of(layer, request);
    if (!update_histogram(layer, state, region, error))
        return 0;
    const DensityPlan *plan = &layer->plan;
    Exposure exposure = {region.supersample, plan->unit, .is_linear = true};
    if (!wants_shares(layer))
        exposure = (Exposure){
            region.supersample, plan->gain,
            .blur = blur_law(&state->tone, region.supersample, layer->downscale, plan->is_sampled)};
    const int margin = (int)fmin(blur_reach(&exposure.blur), region.margin);
    Tile part = widened(layer, request->tile, margin);
    part.column -= region.pixels.column;
    part.row -= region.pixels.row;
    const Target *light =
        density_expose(layer->density, &exposure, part, &layer->exposed, error)
            ? blur_apply(&layer->blur, layer->gpu, &exposure.blur, &layer->exposed, error)
            : NULL;
    char defines[160];
    snprintf(defines, sizeof defines, "%s TONE%s", params.defines,
             state->tone.vibrancy == 1 ? "" : " TONE_MUTED");
    params.defines = defines;
    const GLuint program = light ? program_use(layer->gpu, &params, error) : 0;
    if (program) {
        program_set_texture(program, "tone_source", 0, light->texture);
        program_set_int(program, "tone_margin", margin);
        set_tone(program, state);
    }
    return program;
}

static bool draw_fused(void *self, const TileRequest *request, ProgramParams pack, Error *error) {
    return use_tone(self, request, pack, error);
}

static bool draw(void *self, const TileRequest *request, Accumulator *accumulator, Error *error) {
    DensityLayer *layer = self;
    const ProgramParams params = {.fragment = "layer/density.frag", .defines = "MEAN_FIRST"};
    const GLuint program = use_tone(layer, request, params, error);
    const Tile size = widened(layer, request->tile, 0);
    if (!program ||
        !accumulator_bind(accumulator, layer->gpu, program, 1, 0, size.width, size.height, error))
        return false;
    program_cover(layer->gpu);
    return true;
}

const LayerClass density_layer = {check, cost,      sizeof(DensityLayer), release, configure,
                                  draw,  draw_fused};
