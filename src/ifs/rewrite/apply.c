// Composes a rewrite's words from the maps of one instance.

#include "base/memory.h"
#include "ifs/rewrite/rewrite.h"
#include "ifs/rewrite/word_table.h"

static Affine shrink(Affine m, double factor, Point pivot) {
    const Point image = affine_apply(m, pivot);
    return affine_compose(
        (Affine){factor, 0, 0, factor, (1 - factor) * image.x, (1 - factor) * image.y}, m);
}

static Affine limit_stretch(Affine m, bool is_truncated, Point pivot) {
    const double stretch = affine_stretch(m);
    if (is_truncated && stretch > FADE_START)
        return shrink(m, fmax((FADE_END - stretch) / (FADE_END - FADE_START), 0), pivot);
    return stretch > APPLIED_STRETCH_MAX ? shrink(m, APPLIED_STRETCH_MAX / stretch, pivot) : m;
}

// A point of the attractor that moves smoothly from instance to instance: the fixed point of the
// first word that contracts in them all.
static Point pivot_of(const Rewrite *rewrite, const Map *composed) {
    for (int i = 0; i < rewrite->word_count; i++)
        if (rewrite->words[i].index >= 0 && !rewrite->words[i].is_truncated &&
            affine_stretch(composed[i].affine) < 1)
            return affine_fixed_point(composed[i].affine);
    return (Point){0, 0};
}

bool rewrite_apply(const Rewrite *rewrite, const System *instance, System *result, Error *error) {
    if (!system_copy(result, &rewrite->system, error))
        return false;
    Map *composed = memory_alloc((size_t)rewrite->word_count, sizeof *composed, error);
    if (!composed)
        return false;
    for (int i = 0; i < rewrite->word_count; i++) {
        const Composition *word = &rewrite->words[i];
        composed[i] = (Map){.affine = AFFINE_IDENTITY, .label = -1};
        if (word->parent < 0)
            continue;
        const Map *outer = &composed[word->parent], *inner = &instance->maps[word->map];
        composed[i].affine = affine_compose(outer->affine, inner->affine);
        composed[i].label = outer->label < 0 ? inner->label : outer->label;
    }
    const Point pivot = pivot_of(rewrite, composed);
    for (int i = 0; i < rewrite->word_count; i++) {
        const Composition *word = &rewrite->words[i];
        if (word->index < 0)
            continue;
        Map *map = &result->maps[word->index];
        map->affine = limit_stretch(composed[i].affine, word->is_truncated, pivot);
        map->label = composed[i].label;
        map->steps = fmax(word->steps, 1);
    }
    free(composed);
    return true;
}

bool rewrite_system(const System *system, System *result, Error *error) {
    Rewrite rewrite;
    const bool ok =
        rewrite_make(&rewrite, &system, 1, error) && rewrite_apply(&rewrite, system, result, error);
    rewrite_release(&rewrite);
    return ok;
}
