#include "field/cascade/plan/candidate.h"

#include <stdlib.h>

#include "field/cascade/plan/parallelogram.h"

// Bounds the paths that stay in the disc.
static void assess_lookup(Candidate *candidate, const Word *word, const BoundsGrid *grid,
                          Parallelogram image) {
    const Clipmap *clipmap = &grid->clipmaps[word->group];
    const Parallelogram local = parallelogram_in_clipmap(image, clipmap);
    const Box box = parallelogram_box(local);
    const double reach = greater(greater(-box.xmin, box.xmax), greater(-box.ymin, box.ymax));
    candidate->level = reach < 1 ? 0 : clipmap_level(clipmap, clearance(local, box));
    candidate->lookup =
        candidate->level == clipmap_level(clipmap, reach) ? LOOKUP_PAGE : LOOKUP_CLIPMAP;
    const FieldRange range = bounds_grid_range(grid, word->group, box, candidate->level);
    candidate->low = (float)word->time + range.low;
    candidate->high = (float)word->time + range.high;
    candidate->variation = range.variation;
}

static inline float exit_time(const Word *word, double before, double after) {
    if (before >= 1)
        return -INFINITY;
    const float inside = -logf((float)before + 1e-30F);
    const float whole = inside + logf((float)lesser(greater(after, 1), 1e30)) + 1e-30F;
    return (float)(word->time - word->steps * (1 - inside / whole));
}

// A long image can pass much nearer the attractor than any of its corners does.
static bool may_hide_ridge(Parallelogram image, const Clipmap *clipmap) {
    const Parallelogram local = parallelogram_in_clipmap(image, clipmap);
    double corner = INFINITY;
    for (int i = 0; i < 4; i++)
        corner = lesser(corner, point_square(parallelogram_corner(local, i)));
    return corner + RIDGE_CORE > RIDGE_RATIO * (nearest_square(local) + RIDGE_CORE);
}

// Where the field varies little, it is nearly linear, and the corners bound it more closely than
// the bounds grid's cells do.
static void tighten(Candidate *candidate, double feature_steps) {
    const double range = (candidate->high - candidate->low) / feature_steps;
    if (range >= SLACK_RANGE_MAX)
        return;
    candidate->slack = (float)(feature_steps * (SLACK_BASE + SLACK_CURVE * range * range));
    const float *at = candidate->corners;
    const double least = lesser(lesser(at[0], at[1]), lesser(at[2], at[3]));
    const double most = greater(greater(at[0], at[1]), greater(at[2], at[3]));
    candidate->low = (float)greater(candidate->low, least - candidate->slack);
    candidate->high = (float)lesser(candidate->high, most + candidate->slack);
}

static inline float lookup_time(const Word *word, const BoundsGrid *grid, Point point) {
    return (float)word->time +
           bounds_grid_sample(grid, word->group,
                              clipmap_point(&grid->clipmaps[word->group], point));
}

// For a word whose image is not wholly in the disc.
static bool assess_rim(Candidate *candidate, const Words *words, const BoundsGrid *grid, Box area,
                       float floor) {
    const Word *word = &words->items[candidate->word];
    const Parallelogram after = parallelogram_of(word, area);
    const double nearest = nearest_square(after);
    const bool looks_up = nearest < 1 && !candidate->exit_only;
    if (looks_up)
        assess_lookup(candidate, word, grid, after);
    else
        *candidate = (Candidate){
            .word = candidate->word, .exit_only = candidate->exit_only, .high = (float)word->time};
    candidate->lookup = looks_up ? LOOKUP_RIM : LOOKUP_EXIT;
    if (candidate->high <= floor)
        return false;
    // Of two maps applied at one point, the one that leaves it nearer the centre takes longer.
    if (!looks_up && word->slower_sibling &&
        greater(farthest_square(parallelogram_of(&words->items[word->slower_sibling], area)), 1) <
            nearest)
        return false;
    // The empty word has no last map: it leaves the disc in no steps, from anywhere.
    const Parallelogram before = word->parent < 0
                                     ? (Parallelogram){.across.x = 0.1, .down.y = 0.1}
                                     : parallelogram_of(&words->items[word->parent], area);
    const float most = exit_time(word, nearest_square(before), nearest);
    if (!looks_up || most == -INFINITY)
        candidate->high = most;
    if (candidate->high <= floor)
        return false;
    candidate->low = exit_time(word, farthest_square(before), farthest_square(after));
    for (int corner = 0; corner < 4; corner++) {
        const Point point = parallelogram_corner(after, corner);
        candidate->corners[corner] =
            looks_up && point_square(point) < 1
                ? lookup_time(word, grid, point)
                : exit_time(word, point_square(parallelogram_corner(before, corner)),
                            point_square(point));
    }
    return true;
}

bool candidate_assess(Candidate *candidate, const Words *words, const BoundsGrid *grid, Box area,
                      float floor) {
    const Word *word = &words->items[candidate->word];
    if (candidate->exit_only && word->time <= floor)
        return false;
    const Parallelogram image = parallelogram_of(word, area);
    if (farthest_square(image) >= 1) {
        if (!assess_rim(candidate, words, grid, area, floor))
            return false;
    } else {
        if (candidate->exit_only)
            return false;
        assess_lookup(candidate, word, grid, image);
        if (candidate->high <= floor)
            return false;
        for (int corner = 0; corner < 4; corner++)
            candidate->corners[corner] =
                lookup_time(word, grid, parallelogram_corner(image, corner));
    }
    candidate->certain_low = candidate->low;
    candidate->slack = INFINITY;
    if (!inverse_shears(words->inverse) || !may_hide_ridge(image, &grid->clipmaps[word->group]))
        tighten(candidate, inverse_feature_steps(words->inverse));
    return candidate->high > floor;
}

void candidate_find_lookup(Candidate *candidate, const Words *words, const BoundsGrid *grid,
                           Box area) {
    const Word *word = &words->items[candidate->word];
    const Parallelogram image = parallelogram_of(word, area);
    assess_lookup(candidate, word, grid, image);
    if (farthest_square(image) >= 1)
        candidate->lookup = LOOKUP_RIM;
}

static float time_at(const Candidate *candidate, const Words *words, const BoundsGrid *grid,
                     Point point) {
    const Word *word = &words->items[candidate->word];
    const Point after = affine_apply(word->back, point);
    if (point_square(after) < 1)
        return candidate->exit_only ? -INFINITY : lookup_time(word, grid, after);
    if (word->parent < 0)
        return 0;
    return exit_time(word, point_square(affine_apply(words->items[word->parent].back, point)),
                     point_square(after));
}

// A candidate's promise is how near it comes to the best of all, where it comes nearest.
static void probe(Candidate *candidates, int count, const Words *words, const BoundsGrid *grid,
                  Point point) {
    float best = 0;
    for (int i = 0; i < count; i++) {
        candidates[i].probed = time_at(&candidates[i], words, grid, point);
        best = (float)greater(best, candidates[i].probed);
    }
    for (int i = 0; i < count; i++)
        candidates[i].promise = (float)greater(candidates[i].promise, candidates[i].probed - best);
}

static int compare_promises(const void *a, const void *b) {
    const Candidate *first = a, *second = b;
    const int order = (first->promise < second->promise) - (first->promise > second->promise);
    return order ? order : first->word - second->word;
}

void candidate_rank(Candidate *candidates, int count, const Words *words, const BoundsGrid *grid,
                    Box area, bool probes) {
    for (int i = 0; i < count; i++) {
        const float *at = candidates[i].corners;
        candidates[i].promise = probes ? -INFINITY : at[0] + at[1] + at[2] + at[3];
    }
    const Point step = {(area.xmax - area.xmin) / (BEAM_PROBES - 1),
                        (area.ymax - area.ymin) / (BEAM_PROBES - 1)};
    for (int row = 0; probes && row < BEAM_PROBES; row++)
        for (int column = 0; column < BEAM_PROBES; column++)
            probe(candidates, count, words, grid,
                  (Point){area.xmin + column * step.x, area.ymin + row * step.y});
    qsort(candidates, (size_t)count, sizeof *candidates, compare_promises);
}

// For each corner, in a lane of its own, the candidate that is surely highest there.
typedef struct {
    Floats corners[4], slack;
} Winners;

static Winners find_winners(const Candidate *candidates, int count) {
    Floats best = lanes_all(-INFINITY);
    Ints which = {0};
    for (int i = 0; i < count; i++) {
        const float *at = candidates[i].corners;
        const Floats sure = (Floats){at[0], at[1], at[2], at[3]} - candidates[i].slack;
        const Ints leads = sure > best;
        best = lanes_pick(leads, sure, best);
        which = (i & leads) | (which & ~leads);
    }
    const Candidate *a = &candidates[which[0]], *b = &candidates[which[1]],
                    *c = &candidates[which[2]], *d = &candidates[which[3]];
    Winners winners;
    winners.slack = (Floats){a->slack, b->slack, c->slack, d->slack};
    for (int i = 0; i < 4; i++)
        winners.corners[i] = (Floats){a->corners[i], b->corners[i], c->corners[i], d->corners[i]};
    return winners;
}

static bool is_beaten(const Candidate *candidate, const Winners *winners) {
    const Floats margin = winners->slack + candidate->slack, *above = winners->corners;
    const float *at = candidate->corners;
    const Ints beats = (above[0] > at[0] + margin) & (above[1] > at[1] + margin) &
                       (above[2] > at[2] + margin) & (above[3] > at[3] + margin);
    return lanes_any(beats);
}

int candidate_cull(Candidate *candidates, int count, float floor, float ceiling) {
    if (count < 2)
        return count;
    // Neighbouring words rise and fall together, so comparing them corner by corner drops many
    // that their bounds alone would keep.
    const Winners winners = find_winners(candidates, count);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const float high = candidates[i].high;
        const bool is_beaten_everywhere = is_beaten(&candidates[i], &winners);
        candidates[kept] = candidates[i];
        kept += high > floor && !(high < ceiling && is_beaten_everywhere);
    }
    return kept;
}
