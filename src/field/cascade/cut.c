#include "field/cascade/cut.h"

enum { WORDS_MAX = 6000 };

// Longer words save few passes, and far from the attractor more and more of them nearly tie.
static const double RATIO_MIN = 0.125;

typedef struct {
    Cut cut;
    double slowest; // the largest ratio of any word
    int count;
} Tally;

static bool tally_words(Words *words, int index, Tally *tally, Error *error) {
    const Word word = words->items[index];
    if (word.spread * tally->cut.ratio >= 1) {
        const double area = 1 / (word.gain * word.gain);
        tally->cut.layers += 1 / word.spread;
        tally->cut.overlap += area;
        tally->cut.steps += area * word.time;
        tally->slowest = fmax(tally->slowest, 1 / word.spread);
        return true;
    }
    const int count = words->inverse->groups[word.group].count;
    tally->count += count;
    if (word.parent >= 0 && tally->count > WORDS_MAX)
        return true;
    if (!words_grow(words, index, error))
        return false;
    for (int i = 0; i < count; i++)
        if (!tally_words(words, words->items[index].children + i, tally, error))
            return false;
    return true;
}

static bool measure(Words *words, double ratio, Tally *tally, Error *error) {
    const int groups = words->inverse->fractal->system.group_count;
    *tally = (Tally){.cut.ratio = ratio};
    for (int group = 0; group < groups; group++)
        if (!tally_words(words, group, tally, error))
            return false;
    Cut *cut = &tally->cut;
    cut->steps = cut->overlap > 0 ? cut->steps / cut->overlap : words->inverse->most_steps;
    cut->overlap /= groups;
    cut->layers = 1 + cut->layers / groups;
    // The same words, named by what they achieve. The margin keeps rounding from adding any.
    if (tally->slowest > 0)
        cut->ratio = tally->slowest * (1 + 1e-12);
    return true;
}

static double cost(Cut cut) {
    return cut.layers / -log(cut.ratio);
}

bool cut_choose(Words *words, Cut *cut, Error *error) {
    const double contraction = system_contraction(&words->inverse->fractal->system);
    Tally tally;
    if (!measure(words, fmax(contraction, 1e-6) * (1 + 1e-12), &tally, error))
        return false;
    *cut = tally.cut;
    while (tally.cut.ratio > RATIO_MIN * 1.2 && tally.count < WORDS_MAX) {
        if (!measure(words, fmax(pow(tally.cut.ratio, 1.5), RATIO_MIN), &tally, error))
            return false;
        if (tally.count <= WORDS_MAX && cost(tally.cut) < cost(*cut))
            *cut = tally.cut;
        if (cost(tally.cut) > 2 * cost(*cut))
            break;
    }
    return true;
}
