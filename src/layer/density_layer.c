// Makes a picture of a density. One histogram serves all the tiles and instants of a frame.
#include "color/palette.h"
#include "density/density.h"
#include "layer/density_region.h"
#include "layer/density_tone.h"
#include "layer/frame_key.h"
#include "layer/sample_pattern.h"

// Evenly spread over a film. Their spacing is unlikely to keep step with its motion.
enum { JUDGED_FRAMES = 14 };

// Across an open shutter. They cost a chaos game no samples.
enum { SAMPLED_INSTANTS_MAX = 256 };

// The recursion takes more instants for a shutter that is open longer, up to so many frames.
enum { RECURSION_FRAMES_MAX = 4 };

typedef struct {
    Gpu *gpu;
    LayerParams params;
    int downscale;
    Density *density;
    FrameKey key; // of the histogram
    DensityPlan plan;
    LayerState instant;
    Target exposed, levels;
    DensityFilter filter;
} DensityLayer;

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
    target_release(&layer->levels);
    filter_release(&layer->filter);
}

static Window picture_of(const DensityLayer *layer, const LayerState *state) {
    const VideoSettings *video = layer->params.layer->video;
    return window_of_view(state->view, video->width, video->height);
}

// Evaluates one of the frames on which the choice of method rests.
static bool evaluate_judged(DensityLayer *layer, int index, int count, Error *error) {
    const Layer *own = layer->params.layer;
    return layer_evaluate(own, index ? round(index * (own->video->frames - 1.0) / (count - 1)) : 0,
                          &layer->instant, error);
}

// For an affine film. It looks at the same frames whichever are to be drawn, so all parts agree.
static bool choose_method(DensityLayer *layer, Error *error) {
    const Layer *own = layer->params.layer;
    const LayerState *state = &layer->instant;
    const int count =
        fractal_def_is_animated(own->fractal) ? (int)fmin(own->video->frames, JUDGED_FRAMES) : 1;
    bool has_stretch = false, has_tints = false;
    for (int i = 0; i < count; i++) {
        if (!evaluate_judged(layer, i, count, error))
            return false;
        has_stretch |= density_has_stretch(&state->flame);
        has_tints |= flame_has_tints(&state->flame) && !density_wants_shares(&layer->params);
    }
    DensityVerdict verdict = {0};
    // From the end, which is where a zoom is deepest.
    for (int i = count - 1; has_stretch && !has_tints && i >= 0 && !verdict.bars_chaos; i--)
        if (!evaluate_judged(layer, i, count, error) ||
            !density_judge(layer->density, &state->flame, picture_of(layer, state), &verdict,
                           error))
            return false;
    if (has_tints || (verdict.is_blurred && !verdict.bars_chaos))
        layer->params.settings.method = "chaos";
    return true;
}

static bool configure(void *self, Gpu *gpu, const LayerParams *params, const LayerState *first,
                      TileLayout *layout, Error *error) {
    DensityLayer *layer = self;
    layer->gpu = gpu;
    layer->params = *params;
    layer->downscale = layer_downscale(&params->settings);
    frame_key_forget(&layer->key);
    layer_state_release(&layer->instant);
    *layout =
        (TileLayout){layer->downscale, .supersample = 1, .reach = BLUR_REACH_MAX + FILTER_REACH_MAX,
                     .is_fused = params->is_alone, .spans_shutter = true};
    return (layer->density || (layer->density = density_create(gpu, error))) &&
           (params->settings.method || params->settings.keeps_recursion || !first->is_affine ||
            choose_method(layer, error));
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

// The request borrows the palette.
static bool make_request(const DensityLayer *layer, const LayerState *state, DensityRegion region,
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
    const bool ok = fill_palette(&state->look, palette, error);
    for (int i = 0; density_wants_shares(&layer->params) && i < DENSITY_COLORS; i++)
        palette[i].alpha = 1;
    return ok;
}

static TemporalFilter shutter_of(const LayerParams *params, const LayerState *state) {
    const VideoSettings *video = params->layer->video;
    const TemporalFilter plain = {.width = density_wants_shares(params) ? 0 : video->shutter / 360};
    return plain.width > 0 && video->has_temporal_filter ? state->tone.temporal : plain;
}

static bool add_instants(DensityLayer *layer, double frame, const TemporalFilter *shutter,
                         DensityRegion region, Error *error) {
    const double frames = fmin(fmax(fabs(shutter->width), 1), RECURSION_FRAMES_MAX);
    const double most = layer->plan.is_sampled
                            ? layer->plan.instants_max
                            : ceil(frames * pattern_instants(layer->params.settings.quality));
    double instants[SAMPLED_INSTANTS_MAX];
    const int count =
        temporal_filter_instants(shutter, (int)fmin(most, SAMPLED_INSTANTS_MAX), instants);
    Color palette[DENSITY_COLORS];
    DensityRequest request;
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        if (i == 0 || instants[i] != instants[i - 1])
            ok = layer_evaluate(layer->params.layer, frame + instants[i], &layer->instant, error) &&
                 make_request(layer, &layer->instant, region, palette, &request, error);
        ok = ok && density_add(layer->density, &request, i, count, error);
    }
    return ok;
}

// The last histogram serves again for another tile, or where only the tone has changed.
static bool update_histogram(DensityLayer *layer, const LayerState *state, DensityRegion region,
                             Error *error) {
    const LayerParams *params = &layer->params;
    const VideoSettings *video = params->layer->video;
    const TemporalFilter shutter = shutter_of(params, state);
    const double samples =
        state->tone.samples * video->width * video->height / pow(layer->downscale, 2);
    const double limit = params->settings.sample_limit;
    Color palette[DENSITY_COLORS];
    DensityFrame frame = {.picture = picture_of(layer, state),
                          .is_affine = state->is_affine,
                          .method = params->settings.method,
                          .samples = limit > 0 ? fmin(samples, limit) : samples,
                          .reference = density_wants_shares(params) ? NAN : state->tone.reference,
                          .is_exact = density_wants_shares(params),
                          .is_blurred = temporal_filter_blurs(&shutter),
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
                    (frame.is_blurred ? add_instants(layer, state->frame, &shutter, region, error)
                                      : density_add(layer->density, &frame.middle, 0, 1, error));
    if (!ok)
        frame_key_forget(&layer->key);
    return ok;
}

// Makes current a program that includes tone.glsl, set up for the tile; 0 on failure.
static GLuint use_tone(DensityLayer *layer, const TileRequest *request, ProgramParams params,
                       Error *error) {
    const LayerState *state = request->state;
    const Tone *tone = &state->tone;
    const DensityRegion region = density_region(&layer->params, state, request->tile);
    if (!update_histogram(layer, state, region, error))
        return 0;
    const DensityPlan *plan = &layer->plan;
    const DensitySpread spread =
        density_spread(&layer->params, tone, region.supersample, plan->is_sampled);
    const bool is_linear = density_wants_shares(&layer->params);
    const Exposure exposure = {region.supersample,
                               is_linear ? plan->unit : plan->gain / tone->contrast, is_linear,
                               spread.blur};
    const int margin = (int)fmin(spread.reach, region.margin);
    Tile part = density_widened(&layer->params, request->tile, margin);
    part.column -= region.pixels.column;
    part.row -= region.pixels.row;
    const Target *light = density_expose(layer->density, &exposure, part, error);
    if (!light || !(light = filter_apply(&layer->filter, layer->gpu, &spread.filter, light, error)))
        return 0;
    const VideoSettings *video = layer->params.layer->video;
    const ToneInput input = {light,        margin,        request->tile,
                             video->width, video->height, layer->downscale};
    return density_tone_use(layer->gpu, tone, &input, &layer->levels, params, error);
}

static bool draw_fused(void *self, const TileRequest *request, ProgramParams pack, Error *error) {
    return use_tone(self, request, pack, error);
}

static bool draw(void *self, const TileRequest *request, Accumulator *accumulator, Error *error) {
    DensityLayer *layer = self;
    const ProgramParams params = {.fragment = "layer/density.frag", .defines = "MEAN_FIRST"};
    const GLuint program = use_tone(layer, request, params, error);
    const Tile size = density_widened(&layer->params, request->tile, 0);
    if (!program ||
        !accumulator_bind(accumulator, layer->gpu, program, 1, 0, size.width, size.height, error))
        return false;
    program_cover(layer->gpu);
    return true;
}

const LayerClass density_layer = {check,     cost, sizeof(DensityLayer), release,
                                  configure, draw, draw_fused,           density_note_limits};
