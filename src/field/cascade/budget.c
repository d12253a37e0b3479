#include "field/cascade/budget.h"

#include "field/cascade/hops.h"

typedef struct {
    double inner;   // texels across a first page, for each thousand pixels across a square picture
    int outer_side; // and across the others
    double steep;   // see Detail; in steps for each factor of e
    double texel;   // see Detail; a third of this where the shader cannot hop
    int hops;
    double overlap; // how many times over the screen's words may cover an overlapping attractor
} Grade;

static const Grade GRADES[] = {[QUALITY_DRAFT] = {260, 32, 1.6, 1.5, 1, 2},
                               [QUALITY_NORMAL] = {200, 64, 1.2, 1.4, 2, 12},
                               [QUALITY_BEST] = {520, 256, 0.8, 0.4, 5, 24}};

static const double SLOW_RATIO = 0.75;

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
                           "a map shrinks only by %.7g, which makes the depth %.0f: too deep to "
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

static Grade grade_of(const FieldRequest *request) {
    // A border between two levels or two addresses, or light on a slope, shows the least error in
    // smooth regions.
    static const Grade telling = {400, 192, 0.8, 1.4, 2, 12};
    const bool is_telling = request->fractal->field != FIELD_ESCAPE || request->shows_slopes;
    return is_telling && request->quality == QUALITY_NORMAL ? telling : GRADES[request->quality];
}

static bool lay_out(Budget *budget, const FieldRequest *request, const Grade *grade,
                    const Nest *nests, int limit, Error *error) {
    const int groups = request->fractal->geometry.system.group_count;
    const double across = sqrt((double)request->window.width * request->window.height);
    int inner = 64 * (int)lround(grade->inner * across / 1000 / 64), outer = grade->outer_side;
    outer *= across > 2000 ? 2 : 1;
    inner = (int)lesser(greater(inner, greater(outer, INNER_SIDE_MIN)), INNER_SIDE_MAX);
    // Many groups share a few groups' worth of texels. Longer words on the screen make up for it.
    for (int crowd = groups;; crowd /= 4) {
        budget->atlas = atlas_lay_out(nests, groups, inner, outer, limit);
        const bool fits = budget->atlas.width <= limit && budget->atlas.height <= limit;
        if (fits && (crowd <= 12 || inner <= 2 * PAGE_SIDE_MIN))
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

// Where pieces overlap, each further map multiplies the words that a pixel must try. Such an
// attractor is solid, and the field around it smooth, so coarser texels do.
static double overlap_texel(const Budget *budget, const FieldRequest *request, const Grade *grade,
                            Cut cut) {
    const Fractal *fractal = request->fractal;
    const Window *window = &request->window;
    const double page = 2 * budget->atlas.nests[fractal->geometry.system.shown].half *
                        fractal->disc.radius / affine_stretch(window->to_scene);
    const double whole = fmin(page, fmax(window->width, window->height)) / budget->atlas.inner_side;
    if (cut.overlap <= 1)
        return 0;
    // A slow map sharpens too little to be worth its layers, even once.
    if (cut.ratio > SLOW_RATIO && request->quality != QUALITY_BEST)
        return 1.5 * whole;
    const double layers = cut.ratio > SLOW_RATIO ? cut.overlap : grade->overlap;
    return whole * pow(cut.ratio, log(layers) / log(cut.overlap));
}

// The survey's time goes with the number of words, and with the square of this.
static int guide_side(const FieldRequest *request, Cut cut) {
    if (cut.count > 20000)
        return 4;
    const bool is_crowded = cut.count > 2000 && request->fractal->geometry.system.group_count > 6;
    return is_crowded || request->quality == QUALITY_DRAFT ? 8 : 16;
}

static int hop_count(int most, const FieldRequest *request, const Words *words, Cut cut) {
    if (cut.ratio > 0.55 || words->count > HOPS_WORDS_MAX || request->fractal->field == FIELD_INDEX)
        return 0;
    // Around a thin attractor, few pixels are still among fine detail after the first hops.
    const double thinning = log(cut.overlap) / log(cut.ratio);
    return thinning < 0.65 || most == 1 ? most : most / 2;
}

bool budget_choose(Budget *budget, const FieldRequest *request, const Nest *nests,
                   const Words *words, Cut cut, int texture_size, Error *error) {
    const Grade grade = grade_of(request);
    if (!lay_out(budget, request, &grade, nests, texture_size, error))
        return false;
    budget->guide_side = guide_side(request, cut);
    budget->hops = hop_count(grade.hops, request, words, cut);
    const double texel = budget->hops > 0 ? grade.texel : grade.texel / 3;
    budget->detail = (Detail){.inner_side = budget->atlas.inner_side,
                              .outer_side = budget->atlas.outer_side,
                              .texel = fmax(texel, overlap_texel(budget, request, &grade, cut)),
                              .steep = grade.steep * inverse_grain(words->inverse),
                              .round = fmax(cut.ratio, 0.5),
                              .overlaps = cut.overlap > 1.1,
                              .hops = budget->hops > 0,
                              .beam = cut.ratio > SLOW_RATIO && cut.overlap > 1 ? 6 : 32};
    return true;
}
