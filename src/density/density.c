#include "density/density.h"

#include <string.h>

#include "base/memory.h"
#include "density/chaos/game.h"
#include "density/recursion/recursion.h"

// A symmetry whose coefficients are rounded stretches by less.
#define STRETCH_LEAST 1.001

// The share of its samples that a chaos game needs in view, to do better than the recursion where
// that is sharp, and where it is blurred.
#define SEEN_TO_BEAT_SHARP 0.02
#define SEEN_TO_BEAT_BLUR 0.001

struct Density {
    Gpu *gpu;
    Histogram histogram;
    ChaosGame game;
    Recursion recursion;
    DensityFrame frame; // but for what it borrowed
    DensityPlan plan;
    Pyramid pyramid;
    Target exposed;
};

bool density_asks_for_chaos(const char *method) {
    return method && strcmp(method, "chaos") == 0;
}

bool density_check(const Flame *flame, bool is_affine, const char *method, Error *error) {
    if (method && !density_asks_for_chaos(method) && !(is_affine && strcmp(method, "cascade") == 0))
        return error_input(error, "--method %s cannot draw %s; use --method auto or chaos", method,
                           is_affine ? "a density" : "a flame that is not linear");
    if (method && !density_asks_for_chaos(method) && flame_has_tints(flame))
        return error_input(error, "--method %s cannot draw tints; use --method auto or chaos",
                           method);
    if (flame_has_tints(flame) && flame_find_dead_end(flame) >= 0)
        return error_input(
            error, "no map may follow map %d, so the chaos game that tints need would stop there",
            flame_find_dead_end(flame) + 1);
    const int dead_end = density_asks_for_chaos(method) ? flame_find_dead_end(flame) : -1;
    if (dead_end >= 0)
        return error_input(error,
                           "no map may follow map %d, so a chaos game would stop there; use "
                           "--method auto",
                           dead_end + 1);
    for (int i = 0; i < flame->count; i++)
        if (flame->xforms[i].weight > 0)
            return true;
    return error_input(error, "a density needs a map with a weight above 0");
}

Density *density_create(Gpu *gpu, Error *error) {
    Density *density = memory_alloc(1, sizeof *density, error);
    if (density)
        density->gpu = gpu;
    return density;
}

void density_destroy(Density *density) {
    if (!density)
        return;
    chaos_game_release(&density->game);
    recursion_release(&density->recursion);
    histogram_release(&density->histogram);
    pyramid_release(&density->pyramid);
    target_release(&density->exposed);
    free(density);
}

bool density_has_stretch(const Flame *flame) {
    for (int i = 0; i < flame->count; i++)
        if (flame->xforms[i].weight > 0 &&
            affine_stretch(flame_affine(flame, &flame->xforms[i])) > STRETCH_LEAST)
            return true;
    return false;
}

bool density_judge(Density *density, const Flame *flame, Window picture, DensityVerdict *verdict,
                   Error *error) {
    bool converges;
    RecursionForecast forecast = {.seen = 1};
    if (!recursion_load(&density->recursion, flame, &converges, error) ||
        (converges && !recursion_forecast(&density->recursion, picture, &forecast, error)))
        return false;
    verdict->is_blurred |= !converges || forecast.is_blurred;
    verdict->bars_chaos |=
        flame_find_dead_end(flame) >= 0 ||
        forecast.seen < (forecast.is_blurred ? SEEN_TO_BEAT_BLUR : SEEN_TO_BEAT_SHARP);
    return true;
}

// Maps that do not contract on average have no measure, but flam3 draws where their points stray.
bool density_begin(Density *density, const DensityFrame *frame, DensityPlan *plan, Error *error) {
    const Window *window = &frame->middle.window;
    const double area = fabs(affine_determinant(window->to_scene));
    double reference = frame->reference;
    bool converges = false;
    const bool wants_chaos = density_asks_for_chaos(frame->method);
    if (frame->is_affine && (!wants_chaos || isnan(reference)) &&
        !recursion_load(&density->recursion, frame->middle.flame, &converges, error))
        return false;
    if (isnan(reference) && converges &&
        !recursion_find_reference(&density->recursion, frame->picture, &reference, error))
        return false;
    const double gain = 1 / (area * (isnan(reference) ? 1 : reference));
    *plan = (DensityPlan){.is_sampled = wants_chaos || !converges, .unit = 1 / gain, .gain = 1};
    if (plan->is_sampled) {
        if (!chaos_game_begin(&density->game, density->gpu, &frame->middle, frame->samples, error))
            return false;
        plan->instants_max = (int)fmin(density->game.is_on_gpu ? density->game.gpu.steps
                                                               : (double)density->game.cpu.steps,
                                       1e9);
        plan->unit = 1 / density->game.samples;
        plan->gain = gain * plan->unit;
    }
    density->frame = *frame;
    density->plan = *plan;
    return plan->is_sampled ||
           histogram_reset(&density->histogram, window->width, window->height, error);
}

bool density_add(Density *density, const DensityRequest *request, int instant, int instants,
                 Error *error) {
    if (density->plan.is_sampled)
        return chaos_game_play(&density->game, request, instant, instants, error);
    const RecursionParams params = {.mass = 1 / (density->plan.unit * instants),
                                    .is_exact = density->frame.is_exact,
                                    .quality = density->frame.quality};
    bool converges = true;
    return (!density->frame.is_blurred ||
            recursion_load(&density->recursion, request->flame, &converges, error)) &&
           (!converges ||
            recursion_draw(&density->recursion, request, &params, &density->histogram, error));
}

const Target *density_expose(Density *density, const Exposure *exposure, Tile part, Error *error) {
    const Target *light = &density->exposed;
    const bool is_sampled = density->plan.is_sampled;
    const void *cells = is_sampled ? (const void *)&density->game.cpu.counts : &density->histogram;
    if (!target_reserve(density->gpu, &density->exposed, GL_RGBA32F, part.width, part.height,
                        error))
        return NULL;
    if (is_sampled && density->game.is_on_gpu)
        light = gpu_game_expose(&density->game.gpu, exposure, part, light, error);
    else if (!exposure_apply(exposure, is_sampled ? counts_read : exposure_read_cells, cells, part,
                             &density->pyramid, light, error))
        return NULL;
    return light && gpu_check(density->gpu, "exposing a density", error) ? light : NULL;
}
