#include "density/recursion/cut.h"

#include "base/memory.h"

// For the least error in mass, a word's spacing goes as its density to this power, negated.
#define SPACING_POWER 0.25F

// A thin word may widen its spacing so many times faster again, until that would blur it across.
#define SMEAR_PACE 3.0F

// The cost is summed again whenever the words have grown by this factor.
#define RECOUNT_GROWTH 1.3

enum { BISECTIONS = 12 };

typedef struct {
    Cut *cut;
    const Measures *measures;
    const CutParams *params;
    float log_spacing; // that is wanted, in cells
    double finished;   // the mass in view of the words that need no splitting
} Cutter;

static LongAffine compose(const LongAffine *outer, Affine inner) {
    return (LongAffine){outer->a * inner.a + outer->b * inner.c,
                        outer->a * inner.b + outer->b * inner.d,
                        outer->c * inner.a + outer->d * inner.c,
                        outer->c * inner.b + outer->d * inner.d,
                        outer->a * inner.e + outer->b * inner.f + outer->e,
                        outer->c * inner.e + outer->d * inner.f + outer->f};
}

Affine cut_word_map(const Measures *measures, const DensityWord *word) {
    const GroupClouds *clouds = &measures->clouds[word->group];
    const LongAffine m = compose(
        &word->map, (Affine){clouds->side, 0, 0, clouds->side, clouds->center.x, clouds->center.y});
    return (Affine){(double)m.a, (double)m.b, (double)m.c, (double)m.d, (double)m.e, (double)m.f};
}

// Of a span about `middle`, the share that is within a cell of the span from 0 to `length`.
static double share_within(double middle, double reach, int length) {
    reach += 1;
    return fmax(fmin(middle + reach, length) - fmax(middle - reach, 0), 0) / (2 * reach);
}

// By how much the points of a word's finest cloud lie too far apart.
static float excess_of(const Cutter *cutter, const DensityWord *word) {
    return word->log_size - (float)cutter->measures->top / 2 - cutter->log_spacing;
}

// A word that is denser than `threshold` is sharp. One that is fainter gets wider spacing, and is
// split only once the threshold has fallen to its priority.
static bool add_word(Cutter *cutter, const DensityWord *parent, const MeasureBranch *branch,
                     Error *error) {
    Cut *cut = cutter->cut;
    DensityWord word = {compose(&parent->map, branch->map),
                        color_map_compose(parent->color, branch->color),
                        .mass = parent->mass * branch->chance, .group = branch->before};
    const Affine m = cut_word_map(cutter->measures, &word);
    const Point half = cutter->measures->clouds[word.group].half;
    const double in_view =
        share_within(m.e, fabs(m.a) * half.x + fabs(m.b) * half.y, cutter->params->width) *
        share_within(m.f, fabs(m.c) * half.x + fabs(m.d) * half.y, cutter->params->height);
    const double size = affine_stretch(m);
    if (!(in_view * word.mass > 0) || !(size < 1e30))
        return true;
    word.in_view = (float)in_view;
    word.log_size = log2f((float)fmax(size, 1e-3));
    const double width =
        fmax(fabs(affine_determinant(m)) / fmax(size, 1e-3), cutter->params->footprint);
    word.log_thinness =
        fmaxf(log2f((float)(size / width / (SMEAR_CLOSENESS * SMEAR_CLOSENESS))) / 2, 0);
    word.log_density = (float)log2(word.mass) - 2 * (word.log_size - word.log_thinness);
    if (!memory_reserve(&cut->words, &cut->capacity, cut->count + 1, sizeof word, error))
        return false;
    cut->words[cut->count++] = word;
    const float excess = excess_of(cutter, &word);
    cutter->finished += excess > 0 ? 0 : in_view * word.mass;
    const float blur = fmaxf(excess / (1 + SMEAR_PACE), excess - word.log_thinness);
    return excess <= 0 || heap_push(&cut->waiting, word.log_density + blur / SPACING_POWER,
                                    (int)cut->count - 1, error);
}

// Chooses each word's cloud and grid, and returns the cost.
static double assign(const Cutter *cutter, float threshold) {
    const Cut *cut = cutter->cut;
    const int top = cutter->measures->top;
    // A coarser grid shares each point as widely as it can.
    const float slack = (float)log2(SPACING_SLACK / cutter->params->footprint);
    double cost = 0;
    for (DensityWord *word = cut->words; word < cut->words + cut->count; word++) {
        if (word->is_split)
            continue;
        const float blur = fmaxf((threshold - word->log_density) * SPACING_POWER, 0);
        const float wider = blur + fminf(SMEAR_PACE * blur, word->log_thinness);
        const float level = ceilf(2 * (word->log_size - cutter->log_spacing - wider));
        word->level = level < 0 ? 0 : level < (float)top ? (int)level : top;
        const float along = word->log_size - (float)word->level / 2 - cutter->log_spacing - slack;
        const float over = along - word->log_thinness;
        word->halvings = over <= 0 ? 0 : over < HALVINGS_MAX ? (int)over + 1 : HALVINGS_MAX;

        const MassCloud *cloud = &cutter->measures->clouds[word->group].levels[word->level];
        word->footprint =
            fminf(fmaxf(exp2f(along + slack), 1) * (float)cutter->params->footprint, 1);
        const float gap = along - (float)word->halvings;
        word->smears =
            gap > 0 ? (int)fminf(ceilf(SMEAR_CLOSENESS * exp2f(gap) / cloud->abreast), SMEARS_MAX)
                    : 0;
        cost += WORD_POINTS +
                (word->smears + !word->smears) *
                    ((double)cloud->block_count / 2 + (double)cloud->count * LANES * word->in_view);
    }
    return cost;
}

static bool split_words(Cutter *cutter, Error *error) {
    Cut *cut = cutter->cut;
    const double budget = cutter->params->budget, most = WORDS_LEAST + WORDS_PER_POINT * budget;
    double recount = 16;
    while (cut->waiting.count > 0 && (double)cut->count < most) {
        if ((double)cut->count > recount) {
            recount = RECOUNT_GROWTH * (double)cut->count;
            if (assign(cutter, (float)cut->waiting.items[0].priority) > budget)
                break;
        }
        const int index = heap_pop(&cut->waiting).index;
        const DensityWord word = cut->words[index];
        if (word.mass * word.in_view < NEGLIGIBLE_SHARE * cutter->finished)
            continue;
        cut->words[index].is_split = true;
        const Branches *group = &cutter->measures->graph.groups[word.group];
        for (size_t i = 0; i < group->count; i++)
            if (!add_word(cutter, &word, &group->items[i], error))
                return false;
    }
    return true;
}

// Finds the lowest threshold that the budget allows.
static void fit_budget(const Cutter *cutter) {
    Cut *cut = cutter->cut;
    const bool fits = assign(cutter, -INFINITY) <= cutter->params->budget;
    cut->is_sharp = cut->waiting.count == 0 && fits;
    if (fits)
        return;
    float low = INFINITY, high = -INFINITY;
    for (const DensityWord *word = cut->words; word < cut->words + cut->count; word++) {
        low = word->is_split ? low : fminf(low, word->log_density);
        high = word->is_split
                   ? high
                   : fmaxf(high, word->log_density +
                                     (word->log_size - cutter->log_spacing) / SPACING_POWER);
    }
    for (int i = 0; i < BISECTIONS; i++) {
        const float middle = (low + high) / 2;
        *(assign(cutter, middle) > cutter->params->budget ? &low : &high) = middle;
    }
    assign(cutter, high);
}

bool cut_make(Cut *cut, const Measures *measures, const Branches *roots, const CutParams *params,
              Error *error) {
    Cutter cutter = {cut, measures, params, (float)log2(SPACING * params->footprint), 0};
    const DensityWord whole = {params->to_grid, {1, 0}, .mass = params->mass};
    cut->count = cut->waiting.count = 0;
    for (size_t i = 0; i < roots->count; i++)
        if (!add_word(&cutter, &whole, &roots->items[i], error))
            return false;
    if (!split_words(&cutter, error))
        return false;
    fit_budget(&cutter);
    return true;
}

void cut_release(Cut *cut) {
    free(cut->words);
    heap_release(&cut->waiting);
}
