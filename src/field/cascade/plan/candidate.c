#include "field/cascade/plan/candidate.h"

#include <stdlib.h>

static inline float exit_time(const Word *word, double before, double after) {
    if (before >= 1)
        return -INFINITY;
    const float inside = -logf((float)before + 1e-30F);
    const float whole = inside + logf((float)lesser(greater(after, 1), 1e30)) + 1e-30F;
    return (float)(word->time - word->steps * (1 - inside / whole));
}

static float time_at(const Candidate *candidate, const Words *words, const BoundsGrid *grid,
                     Point point) {
    const Word *word = &words->items[candidate->word];
    const Point after = affine_apply(word->back, point);
    if (point_square(after) < 1)
        return candidate->exit_only
                   ? -INFINITY
                   : (float)word->time +
                         bounds_grid_sample(grid, word->group,
                                            clipmap_point(&grid->clipmaps[word->group], after));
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
