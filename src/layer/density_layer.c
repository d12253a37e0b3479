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
    PictureParams params;
    int downscale;
    Density *density;
    FrameKey key; // of the histogram
    DensityPlan plan;
    LayerState instant;
    Target exposed;
    DensityBlur blur;
} DensityRenderer;

// The part of the picture that the histogram covers.
typedef struct {
    Tile pixels; // with the margin; in a draft, its pixels are the coarse ones
    int margin, supersample;
} Region;

static bool check(const PictureParams *params, const LayerState *state, Error *error) {
    Error cause;
    return density_check(&state->flame, state->is_affine, params->method, &cause) ||
           error_at(error, state->system_location, "%s", cause.message);
}

static void release(void *self) {
    DensityRenderer *renderer = self;
    density_destroy(renderer->density);
    frame_key_forget(&renderer->key);
    layer_state_release(&renderer->instant);
    target_release(&renderer->exposed);
    blur_release(&renderer->blur);
}

static bool configure(void *self, Gpu *gpu, const PictureParams *params, const LayerState *first,
                      TileLayout *layout, Error *error) {
    DensityRenderer *renderer = self;
    (void)first;
    renderer->gpu = gpu;
    renderer->params = *params;
    renderer->downscale =
        params->quality == QUALITY_DRAFT && params->format != PIXELS_FIELD ? 2 : 1;
    frame_key_forget(&renderer->key);
    layer_state_release(&renderer->instant);
    *layout = (TileLayout){renderer->downscale, .supersample = 1, .margin = BLUR_REACH_MAX,
                           .is_direct = true, .spans_shutter = true};
    return renderer->density || (renderer->density = density_create(gpu, error));
}

static bool wants_shares(const DensityRenderer *renderer) {
    return renderer->params.format == PIXELS_FIELD;
}

// A tile in the picture's own pixels, with a margin.
static Tile widened(const DensityRenderer *renderer, Tile tile, int margin) {
    const int k = renderer->downscale;
    return (Tile){tile.column / k - margin, tile.row / k - margin,
                  (tile.width + 4 * k - 1) / (4 * k) * 4 + 2 * margin,
                  (tile.height + 2 * k - 1) / (2 * k) * 2 + 2 * margin};
}

static Region region_of(const DensityRenderer *renderer, const TileRequest *request) {
    const VideoSettings *video = scene_video(renderer->params.scene);
    const Tone *tone = &request->state->tone;
    const bool is_plain = wants_shares(renderer) || renderer->downscale > 1;
    // Whether a frame is sampled is not yet known, and a margin must do either way.
    const BlurLaw law = blur_law(tone, 1, renderer->downscale, true);
    Region region = {.margin = wants_shares(renderer) ? 4 : blur_reach(&law)};
    region.pixels = widened(renderer, (Tile){0, 0, video->width, video->height}, region.margin);
    const double room = sqrt(CELLS_MAX / region.pixels.width / region.pixels.height);
    const bool is_recursive =
        request->state->is_affine && !density_asks_for_chaos(renderer->params.method);
    const double most = is_plain       ? 1
                        : is_recursive ? RECURSION_SUPERSAMPLE_MAX
                                       : TONE_SUPERSAMPLE_MAX;
    region.supersample = (int)fmax(fmin(round(tone->supersample), fmin(room, most)), 1);
    if (room < 1)
        region.pixels = widened(renderer, request->tile, region.margin);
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

static Window picture_of(const DensityRenderer *renderer, const LayerState *state) {
    const VideoSettings *video = scene_video(renderer->params.scene);
    return window_of_view(state->view, video->width, video->height);
}

// The request borrows the palette.
static bool make_request(const DensityRenderer *renderer, const LayerState *state, Region region,
                         Color *palette, DensityRequest *request, Error *error) {
    const Gradient *gradient = state->look.palette.gradient;
    const int fine = region.supersample;
    const double k = (double)renderer->downscale / fine;
    Window cells = picture_of(renderer, state);
    cells.to_scene = affine_compose(cells.to_scene, (Affine){k, 0, 0, k, 0, 0});
    *request =
        (DensityRequest){&state->flame, palette, gradient && !gradient->stepped,
                         window_part(cells, region.pixels.column * fine, region.pixels.row * fine,
                                     region.pixels.width * fine, region.pixels.height * fine),
                         fine};
    return fill_palette(&state->look, palette, error);
}

static bool add_instants(DensityRenderer *renderer, double frame, Region region, Error *error) {
    const Scene *scene = renderer->params.scene;
    const int count = renderer->plan.is_sampled
                          ? (int)fmin(renderer->plan.instants_max, SAMPLED_INSTANTS_MAX)
                          : pattern_instants(renderer->params.quality);
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        Color palette[DENSITY_COLORS];
        DensityRequest request;
        const double time = frame + scene_video(scene)->shutter / 360 * ((i + 0.5) / count - 0.5);
        ok = scene_evaluate(scene, time, &renderer->instant, error) &&
             make_request(renderer, &renderer->instant, region, palette, &request, error) &&
             density_add(renderer->density, &request, i, count, error);
    }
    return ok;
}

// The last histogram serves again for another tile, or where only the tone has changed.
static bool update_histogram(DensityRenderer *renderer, const LayerState *state, Region region,
                             Error *error) {
    const PictureParams *params = &renderer->params;
    const VideoSettings *video = scene_video(params->scene);
    Color palette[DENSITY_COLORS];
    DensityFrame frame = {.picture = picture_of(renderer, state),
                          .is_affine = state->is_affine,
                          .method = params->method,
                          .samples = state->tone.samples * video->width * video->height /
                                     pow(renderer->downscale, 2),
                          .reference = wants_shares(renderer) ? NAN : state->tone.reference,
                          .is_exact = wants_shares(renderer),
                          .is_blurred = video->shutter > 0 && !wants_shares(renderer),
                          .quality = params->quality};
    if (!make_request(renderer, state, region, palette, &frame.middle, error))
        return false;
    const double numbers[] = {frame.samples, frame.reference, frame.is_blurred ? state->frame : 0,
                              frame.middle.blends_palette};
    frame_key_add_flame(&renderer->key, &state->flame);
    FRAME_KEY_ADD(&renderer->key, frame.middle.window);
    FRAME_KEY_ADD(&renderer->key, palette);
    FRAME_KEY_ADD(&renderer->key, numbers);
    if (!frame_key_changed(&renderer->key))
        return true;
    const bool ok = density_begin(renderer->density, &frame, &renderer->plan, error) &&
                    (frame.is_blurred ? add_instants(renderer, state->frame, region, error)
                                      : density_add(renderer->density, &frame.middle, 0, 1, error));
    if (!ok)
        frame_key_forget(&renderer->key);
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

static bool draw_direct(void *self, const TileRequest *request, ProgramParams pack, Error *error) {
    DensityRenderer *renderer = self;
    const LayerState *state = request->state;
    const Region region = region_of(renderer, request);
    if (!update_histogram(renderer, state, region, error))
        return false;
    const DensityPlan *plan = &renderer->plan;
    Exposure exposure = {region.supersample, plan->unit, .is_linear = true};
    if (!wants_shares(renderer))
        exposure = (Exposure){region.supersample, plan->gain,
                              .blur = blur_law(&state->tone, region.supersample,
                                               renderer->downscale, plan->is_sampled)};
    const int margin = (int)fmin(blur_reach(&exposure.blur), region.margin);
    Tile part = widened(renderer, request->tile, margin);
    part.column -= region.pixels.column;
    part.row -= region.pixels.row;
    const Target *light =
        density_expose(renderer->density, &exposure, part, &renderer->exposed, error)
            ? blur_apply(&renderer->blur, renderer->gpu, &exposure.blur, &renderer->exposed, error)
            : NULL;
    char defines[160];
    snprintf(defines, sizeof defines, "%s TONE%s", pack.defines,
             state->tone.vibrancy == 1 ? "" : " TONE_MUTED");
    pack.defines = defines;
    const GLuint program = light ? program_use(renderer->gpu, &pack, error) : 0;
    if (program) {
        program_set_texture(program, "source", 0, light->texture);
        program_set_int(program, "tone_margin", margin);
        set_tone(program, state);
    }
    return program;
}

const Renderer renderer_density = {check,      sizeof(DensityRenderer), release, configure, NULL,
                                   draw_direct};
