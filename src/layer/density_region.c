#include "layer/density_region.h"

#include <string.h>

#include "density/density.h"

// A histogram of more cells than this gets fewer to a pixel, or at last is made for each tile.
#define CELLS_MAX 8e7

// The recursion pays for every cell, and its cells are smooth already.
enum { RECURSION_SUPERSAMPLE_MAX = 2 };

// The radii at which a blur has its greatest standard deviation.
enum { GAUSSIAN_RADIUS_MAX = 2 * (BLUR_MASK + 1) / BLUR_STEPS };
enum { ESTIMATOR_RADIUS_MAX = 3 * (BLUR_MASK + 1) / BLUR_STEPS };

Tile density_widened(const LayerParams *params, Tile tile, int margin) {
    const int k = layer_downscale(&params->settings);
    return (Tile){tile.column / k - margin, tile.row / k - margin,
                  (tile.width + 4 * k - 1) / (4 * k) * 4 + 2 * margin,
                  (tile.height + 2 * k - 1) / (2 * k) * 2 + 2 * margin};
}

DensitySpread density_spread(const LayerParams *params, const Tone *tone, int supersample,
                             bool is_sampled) {
    if (density_wants_shares(params))
        return (DensitySpread){.reach = 4};
    const int downscale = layer_downscale(&params->settings);
    Tone blurred = *tone;
    blurred.filter = filter_is_shaped(tone) ? 0 : tone->filter;
    DensitySpread spread = {blur_law(&blurred, supersample, downscale, is_sampled),
                            filter_kernel(tone, supersample, downscale), 0};
    spread.reach = blur_reach(&spread.blur) + (spread.filter.reach + 3) / 4 * 4;
    return spread;
}

static bool is_recursive(const LayerParams *params, const LayerState *state) {
    return state->is_affine && !density_asks_for_chaos(params->settings.method);
}

// A draft, and a picture of shares, have one cell to a pixel.
static bool is_plain(const LayerParams *params) {
    return density_wants_shares(params) || layer_downscale(&params->settings) > 1;
}

DensityRegion density_region(const LayerParams *params, const LayerState *state, Tile tile) {
    const VideoSettings *video = params->layer->video;
    // Whether a frame is sampled is not yet known, and a margin must do either way.
    DensityRegion region = {.margin = density_spread(params, &state->tone, 1, true).reach};
    region.pixels =
        density_widened(params, (Tile){0, 0, video->width, video->height}, region.margin);
    const double room = sqrt(CELLS_MAX / region.pixels.width / region.pixels.height);
    const double most = is_plain(params)              ? 1
                        : is_recursive(params, state) ? RECURSION_SUPERSAMPLE_MAX
                                                      : TONE_SUPERSAMPLE_MAX;
    region.supersample = (int)fmax(fmin(round(state->tone.supersample), fmin(room, most)), 1);
    region.is_whole = room >= 1;
    if (!region.is_whole)
        region.pixels = density_widened(params, tile, region.margin);
    return region;
}

static void note(Buffer *notes, Location location, const char *setting, double limit,
                 const char *reason) {
    Error line;
    error_set(&line, STATUS_OK, (Location){.file = location.file}, "%s is lowered to %g, %s",
              setting, limit, reason);
    if (!strstr(buffer_text(notes), line.message))
        buffer_printf(notes, "%s\n", line.message);
}

void density_note_limits(const LayerParams *params, const LayerState *state, Buffer *notes) {
    static const char widest[] = "the most that can be drawn";
    const Tone *tone = &state->tone;
    const Location location = state->system_location;
    if (density_wants_shares(params))
        return;
    const int supersample = density_region(params, state, (Tile){0}).supersample;
    const bool recurses = is_recursive(params, state);
    if (!is_plain(params) && supersample < round(tone->supersample))
        note(notes, location, "supersample", supersample,
             recurses && supersample == RECURSION_SUPERSAMPLE_MAX
                 ? "the most for a linear flame without --method chaos"
                 : "for a histogram of this size to fit in memory");
    const double most = filter_is_shaped(tone) ? filter_radius_max(tone) : GAUSSIAN_RADIUS_MAX;
    if (tone->filter > most)
        note(notes, location, "filter", most, widest);
    if (!recurses && tone->estimator_radius > 0 &&
        fmax(tone->estimator_radius, tone->estimator_minimum) > ESTIMATOR_RADIUS_MAX)
        note(notes, location, "the estimator's radius", ESTIMATOR_RADIUS_MAX, widest);
}
