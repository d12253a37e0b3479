#include "field/cascade/cut.h"

enum { WORDS_MAX = 6000 };

// Longer words save few passes, and far from the attractor more and more of them nearly tie.
static const double RATIO_MIN = 0.2;

typedef struct {
    Cut cut;
    double slowest;     // the largest ratio of any word
    double area, steps; // sums over the group in hand
} Tally;

static bool tally_words(Words *words, int index, Tally *tally, Error *error) {
    const Word word = words->items[index];
    if (word.spread * tally->cut.ratio >= 1) {
        const double area = 1 / (word.gain * word.gain);
        tally->cut.layers += 1 / word.spread;
        tally->area += area;
        tally->steps += area * word.time;
        tally->slowest = fmax(tally->slowest, 1 / word.spread);
        return true;
    }
    const int count = words->inverse->groups[word.group].count;
    tally->cut.count += count;
    if (word.parent >= 0 && tally->cut.count > WORDS_MAX)
        return true;
    if (!words_grow(words, index, error))
        return false;
    for (int i = 0; i < count; i++)
        if (!tally_words(words, words->items[index].children + i, tally, error))
            return false;
    return true;
}

static bool measure(Words *words, double ratio, Cut *cut, Error *error) {
    const int groups = words->inverse->fractal->geometry.system.group_count;
    Tally tally = {.cut = {.ratio = ratio, .steps = words->inverse->most_steps}};
    for (int group = 0; group < groups; group++) {
        tally.area = tally.steps = 0;
        if (!tally_words(words, group, &tally, error))
            return false;
        if (tally.area > tally.cut.overlap) {
            tally.cut.overlap = tally.area;
            tally.cut.steps = tally.steps / tally.area;
        }
    }
    *cut = tally.cut;
    cut->layers = 1 + cut->layers / groups;
    // The same words, named by what they achieve. The margin keeps rounding from adding any.
    if (tally.slowest > 0)
        cut->ratio = tally.slowest * (1 + 1e-9);
    return true;
}

static double cost(Cut cut) {
    return cut.layers / -log(cut.ratio);
}

bool cut_choose(Words *words, Cut *cut, Error *error) {
    const double contraction = system_contraction(&words->inverse->fractal->geometry.system);
    if (!measure(words, fmax(contraction, 1e-6) * (1 + 1e-6), cut, error))
        return false;
    for (Cut next = *cut;
         next.ratio > 1.2 * RATIO_MIN && next.count < WORDS_MAX && cost(next) < 2 * cost(*cut);) {
        if (!measure(words, fmax(pow(next.ratio, 1.5), RATIO_MIN), &next, error))
            return false;
        if (next.count <= WORDS_MAX && cost(next) < cost(*cut))
            *cut = next;
    }
    return true;
}
