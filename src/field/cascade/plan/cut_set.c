#include "field/cascade/plan/cut_set.h"

#include "field/cascade/plan/tuning.h"

typedef struct {
    CutSet cut;
    double slowest;               // the largest ratio of any word
    double area, steps, log_gain; // sums over the group in hand
} CutSetSums;

static bool sum_words(Words *words, int index, CutSetSums *sums, Error *error) {
    const Word word = words->items[index];
    if (word.least_gain * sums->cut.ratio >= 1) {
        const double area = 1 / (word.gain * word.gain);
        sums->cut.layers += 1 / word.least_gain;
        sums->area += area;
        sums->steps += area * word.time;
        sums->log_gain += area * log(word.gain);
        sums->slowest = fmax(sums->slowest, 1 / word.least_gain);
        return true;
    }
    const int count = words->inverse->groups[word.group].count;
    sums->cut.count += count;
    if (word.parent >= 0 && sums->cut.count > CUT_WORDS_MAX)
        return true;
    if (!words_grow(words, index, error))
        return false;
    for (int i = 0; i < count; i++)
        if (!sum_words(words, words->items[index].children + i, sums, error))
            return false;
    return true;
}

static bool measure(Words *words, double ratio, CutSet *cut, Error *error) {
    const int groups = words->inverse->fractal->geometry.system.group_count;
    CutSetSums sums = {.cut = {.ratio = ratio, .steps = words->inverse->most_steps}};
    for (int group = 0; group < groups; group++) {
        sums.area = sums.steps = sums.log_gain = 0;
        if (!sum_words(words, group, &sums, error))
            return false;
        if (sums.area > sums.cut.overlap) {
            sums.cut.overlap = sums.area;
            sums.cut.steps = sums.steps / sums.area;
            sums.cut.log_gain = sums.log_gain / sums.area;
        }
    }
    *cut = sums.cut;
    cut->layers = 1 + cut->layers / groups;
    // The same words, named by what they achieve. The margin keeps rounding from adding any.
    if (sums.slowest > 0)
        cut->ratio = sums.slowest * (1 + 1e-9);
    return true;
}

static double cost(CutSet cut) {
    return cut.layers / -log(cut.ratio);
}

bool cut_set_choose(Words *words, CutSet *cut, Error *error) {
    const double contraction = system_contraction(&words->inverse->fractal->geometry.system);
    if (!measure(words, fmax(contraction, 1e-6) * (1 + 1e-6), cut, error))
        return false;
    for (CutSet next = *cut; next.ratio > 1.2 * CUT_RATIO_MIN && next.count < CUT_WORDS_MAX &&
                             cost(next) < 2 * cost(*cut);) {
        if (!measure(words, fmax(pow(next.ratio, 1.5), CUT_RATIO_MIN), &next, error))
            return false;
        if (next.count <= CUT_WORDS_MAX && cost(next) < cost(*cut))
            *cut = next;
    }
    return true;
}
