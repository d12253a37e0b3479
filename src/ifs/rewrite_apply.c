// Spells a rewrite's words with the maps of one instance.
#include <stdlib.h>

#include "base/memory.h"
#include "ifs/rewrite.h"

// Between the instances that a rewrite was made for, a word may stretch a little more than in any.
#define STRETCH_MAX 0.98

// A remnant is whole while it contracts by the first of these, and a mere point by the second.
#define FADE_START 0.3
#define FADE_END 0.6

static Affine shrink(Affine m, double factor, Point pivot) {
    const Point image = affine_apply(m, pivot);
    return affine_compose(
        (Affine){factor, 0, 0, factor, (1 - factor) * image.x, (1 - factor) * image.y}, m);
}

static Affine tame(Affine m, bool remnant, Point pivot) {
    const double stretch = affine_stretch(m);
    if (remnant && stretch > FADE_START)
        return shrink(m, fmax((FADE_END - stretch) / (FADE_END - FADE_START), 0), pivot);
    return stretch > STRETCH_MAX ? shrink(m, STRETCH_MAX / stretch, pivot) : m;
}

// A point of the attractor that moves smoothly from instance to instance: the fixed point of the
// first word that contracts in them all.
static Point pivot_of(const Rewrite *rewrite, const Map *spelt) {
    for (int i = 0; i < rewrite->word_count; i++)
        if (rewrite->words[i].index >= 0 && !rewrite->words[i].remnant &&
            affine_stretch(spelt[i].affine) < 1)
            return affine_fixed_point(spelt[i].affine);
    return (Point){0, 0};
}

bool rewrite_apply(const Rewrite *rewrite, const System *instance, System *result, Error *error) {
    if (!system_copy(result, &rewrite->system, error))
        return false;
    Map *spelt = memory_alloc((size_t)rewrite->word_count, sizeof *spelt, error);
    if (!spelt)
        return false;
    for (int i = 0; i < rewrite->word_count; i++) {
        const Spelling *word = &rewrite->words[i];
        spelt[i] = (Map){.affine = AFFINE_IDENTITY, .label = -1};
        if (word->parent < 0)
            continue;
        const Map *outer = &spelt[word->parent], *inner = &instance->maps[word->map];
        spelt[i].affine = affine_compose(outer->affine, inner->affine);
        spelt[i].label = outer->label < 0 ? inner->label : outer->label;
    }
    const Point pivot = pivot_of(rewrite, spelt);
    for (int i = 0; i < rewrite->word_count; i++) {
        const Spelling *word = &rewrite->words[i];
        if (word->index < 0)
            continue;
        Map *map = &result->maps[word->index];
        map->affine = tame(spelt[i].affine, word->remnant, pivot);
        map->label = spelt[i].label;
        map->steps = fmax(word->steps, 1);
    }
    free(spelt);
    return true;
}
