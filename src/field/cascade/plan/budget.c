#include "field/cascade/plan/budget.h"

#include "field/cascade/hops.h"

// A chain of the slowest map must be followed link by link, this many for each factor of e.
enum { CHAIN_MAX = 1000 };
// Fragments for one frame: about two minutes on llvmpipe.
static const double WORK_MAX = 2e10;
enum { INNER_SIDE_MIN = 128, INNER_SIDE_MAX = 1024, PAGE_SIDE_MIN = 16 };

bool budget_check(const FieldRequest *request, Error *error) {
    const Fractal *fractal = request->fractal;
    const System *system = &fractal->geometry.system;
    const double contraction = system_contraction(system), chain = -1 / log(contraction);
    if (chain > CHAIN_MAX)
        return error_input(error,
                           "a map shrinks only by %.15g, which makes the depth %.0f: too deep to "
                           "follow. Keep every ratio under %.3f, or use color.field: distance",
                           contraction, fractal->depth, exp(-1.0 / CHAIN_MAX));
    double layers = 0;
    for (int group = 0; group < system->group_count; group++)
        for (int i = 0; i < system->groups[group].count; i++)
            layers += affine_stretch(system->maps[system->groups[group].members[i]].affine);
    const double passes = 2 * chain + fractal->ceiling / 4;
    return 1e5 * passes * layers / fmax(1, system->group_count / 6.0) <= WORK_MAX ||
           error_input(error,
                       "%d maps overlap too much to follow to depth %.0f. Use fewer or smaller "
                       "maps, a larger escape.precision, or color.field: distance",
                       system->map_count, fractal->depth);
}

static bool lay_out(Budget *budget, const FieldRequest *request, const QualityPreset *preset,
                    const Clipmap *clipmaps, int limit, Error *error) {
    const int groups = request->fractal->geometry.system.group_count;
    const double side = sqrt((double)request->window.width * request->window.height);
    const double across = request->detail_side > 0 ? fmin(request->detail_side, side) : side;
    int inner = 64 * (int)lround(preset->inner * across / 1000 / 64), outer = preset->outer_side;
    outer *= across > LARGE_PICTURE ? 2 : 1;
    inner = (int)lesser(greater(inner, greater(outer, INNER_SIDE_MIN)), INNER_SIDE_MAX);

    for (int groups_left = groups;; groups_left /= 4) {
        budget->atlas =
            atlas_lay_out(clipmaps, groups, inner, outer, request->footprint > 0, limit);
        const bool fits = budget->atlas.width <= limit && budget->atlas.height <= limit;
        if (fits && (groups_left <= FULL_SIZE_GROUPS || inner <= 2 * PAGE_SIDE_MIN))
            return true;
        if (inner == PAGE_SIDE_MIN)
            return error_failed(error,
                                "the device's textures, of %d texels a side, cannot hold "
                                "the pages of %d groups of maps",
                                limit, groups);
        inner = 1 << ilogb(inner / 2.0);
        outer = (int)greater(lesser(outer, inner / 2.0), PAGE_SIDE_MIN);
    }
}

// What overlapping words magnify by when they have multiplied to cover a place `layers` times.
static double gain_of_layers(CutSet cut, double layers) {
    return exp(cut.log_gain * log(layers) / log(cut.overlap));
}

static bool is_heaped(CutSet cut) {
    return cut.ratio > SLOW_RATIO && cut.overlap > 1;
}

// Whether the pieces are slow, round and heaped so deep that they make a blob: a solid with a
// smooth field around it, whose words nearly tie. Needles, however heaped, leave spikes and gaps.
static bool is_blob(const Inverse *inverse, CutSet cut) {
    return is_heaped(cut) && !inverse_shears(inverse) &&
           gain_of_layers(cut, BLOB_LAYERS) < BLOB_GAIN;
}

// The pixels across the shown group's first page.
static double page_pixels(const Budget *budget, const FieldRequest *request) {
    const Fractal *fractal = request->fractal;
    return 2 * budget->atlas.clipmaps[fractal->geometry.system.shown].half * fractal->disc.radius /
           affine_stretch(request->window.to_scene);
}

// Where pieces overlap, each further map multiplies the words that a pixel must try, so texels are
// only as fine as the quality's layers can make them.
static double overlap_texel(const Budget *budget, const FieldRequest *request,
                            const QualityPreset *preset, CutSet cut, bool blob) {
    const double whole =
        fmin(page_pixels(budget, request), fmax(request->window.width, request->window.height)) /
        budget->atlas.inner_side;
    if (cut.overlap <= 1)
        return 0;
    // A blob's maps sharpen too little to be worth their layers, even once.
    if (blob)
        return whole * (request->quality == QUALITY_BEST ? cut.ratio : 1.5);
    return whole / gain_of_layers(cut, preset->overlap);
}

// The time to plan the pages goes with the number of words, and with the square of this.
static int grid_side(const Budget *budget, const FieldRequest *request, CutSet cut) {
    if (cut.count > 20000)
        return 4;
    const bool has_many_words =
        cut.count > 2000 && request->fractal->geometry.system.group_count > 6;
    if (has_many_words || request->quality == QUALITY_DRAFT)
        return 8;
    // Among close needles, bounds loosen with every word, and leave many layers to draw in vain.
    const bool has_close_needles = budget->is_sheared && cut.overlap > DENSE_OVERLAP;
    const bool can_be_fine = budget->is_prefiltered && request->fractal->field != FIELD_INDEX &&
                             cut.count <= FINE_GRID_WORDS && budget->atlas.outer_side >= 32;
    return has_close_needles && can_be_fine ? 32 : 16;
}

static int hop_count(int most, const FieldRequest *request, const Words *words, CutSet cut) {
    if (cut.ratio > HOP_RATIO_MAX || words->count > HOPS_WORDS_MAX ||
        request->fractal->field == FIELD_INDEX)
        return 0;
    // Around a thin attractor, few pixels are still among fine detail after the first hops.
    const double thinning = log(cut.overlap) / log(cut.ratio);
    return thinning < HOP_THINNING || most == 1 ? most : most / 2;
}

// If no map leads to the shown group, only the screen would read its pages. Where they are too
// coarse for its detail anyway, the screen does better to draw that group's maps itself.
static int unpaged_group(const Budget *budget, const FieldRequest *request) {
    const System *system = &request->fractal->geometry.system;
    for (int i = 0; i < system->map_count; i++)
        if (system->maps[i].after == system->shown)
            return -1;
    const double texel = page_pixels(budget, request) / budget->atlas.inner_side;
    return budget->is_prefiltered && texel > budget->detail.texel ? system->shown : -1;
}

bool budget_choose(Budget *budget, const FieldRequest *request, const Clipmap *clipmaps,
                   const Words *words, CutSet cut, int texture_size, Error *error) {
    QualityPreset preset = preset_of(request);
    if (preset.taps > 0 && cut.overlap > 1)
        preset.inner = (int)(preset.inner * OVERLAP_PAGE_SCALE);
    if (!lay_out(budget, request, &preset, clipmaps, texture_size, error))
        return false;
    budget->is_prefiltered = request->footprint > 0;
    budget->is_sheared = preset.is_sheared;
    budget->taps = preset.taps;
    if (preset.taps > 0)
        budget->atlas.decay =
            fmax(DECAY_FOLDS * words->inverse->pace, request->fractal->ceiling / DECAYS_MAX);
    budget->grid_side = grid_side(budget, request, cut);
    budget->hops = hop_count(preset.hops, request, words, cut);
    const double supersample = is_heaped(cut) ? HEAPED_SUPERSAMPLE : UNHOPPED_SUPERSAMPLE;
    const double texel =
        budget->hops > 0 || preset.hops == 0 ? preset.texel : preset.texel / supersample;
    const bool blob = is_blob(words->inverse, cut);
    const bool is_index = request->fractal->field == FIELD_INDEX;
    budget->is_blob = blob;
    budget->weighs_hops = !request->skips_refining && cut.overlap > DENSE_OVERLAP;
    budget->detail =
        (LevelOfDetail){.inner_side = budget->atlas.inner_side,
                        .outer_side = budget->atlas.outer_side,
                        .texel = fmax(texel, overlap_texel(budget, request, &preset, cut, blob)),
                        .variation = preset.variation * inverse_feature_steps(words->inverse),
                        .round = fmax(cut.ratio, 0.5),
                        .overlaps = cut.overlap > OVERLAP_MIN,
                        .hops = budget->hops > 0,
                        .beam = is_index ? INDEX_BEAM
                                : blob   ? BLOB_BEAM
                                         : BEAM,
                        .probes = is_index || (!blob && !request->skips_refining),
                        .crowd = is_index ? ADDRESS_CROWD : 0};
    budget->unpaged = unpaged_group(budget, request);
    return true;
}
