#include "flame/variations.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static const VariationKind KINDS[] = {
#define KIND(word, ...) {.name = #word, .formula = #word, __VA_ARGS__},
#define ALIAS(word, of, ...) {.name = #word, .formula = #of, __VA_ARGS__},
#include "flame/variation_table.h"
};

static const char *const PREFIXES[] = {
    [STAGE_SUM] = "", [STAGE_PRE] = "pre_", [STAGE_POST] = "post_"};

const VariationKind *variation_kind(int kind) {
    return kind < COUNT_OF(KINDS) ? &KINDS[kind] : NULL;
}

int variation_param_count(int kind) {
    int count = 0;
    while (count < VARIATION_PARAMS_MAX && KINDS[kind].params[count].name)
        count++;
    return count;
}

int variation_arguments(const Variation *variation, Affine map,
                        double values[VARIATION_PARAMS_MAX]) {
    if (KINDS[variation->kind].traits & TRAIT_READS_MAP) {
        const double of_map[] = {map.b, map.d, map.e, map.f};
        memcpy(values, of_map, sizeof of_map);
        return COUNT_OF(of_map);
    }
    memcpy(values, variation->params, sizeof variation->params);
    return variation_param_count(variation->kind);
}

Variation variation_of_kind(int kind, double weight) {
    Variation variation = {kind, KINDS[kind].stage, weight, .presence = 1};
    for (int i = 0; i < VARIATION_PARAMS_MAX; i++)
        variation.params[i] = KINDS[kind].params[i].fallback;
    return variation;
}

// What follows `prefix` in `name`; or NULL.
static const char *after(const char *name, const char *prefix) {
    return strncasecmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : NULL;
}

bool variation_find(const char *name, Variation *variation) {
    for (VariationStage stage = STAGE_SUM; stage <= STAGE_POST; stage++) {
        const char *rest = after(name, PREFIXES[stage]);
        const char *added = rest && stage != STAGE_SUM ? after(rest, "add_") : NULL;
        for (int kind = 0; rest && kind < COUNT_OF(KINDS); kind++) {
            if (strcasecmp(added ? added : rest, KINDS[kind].name) != 0 ||
                (stage != STAGE_SUM && KINDS[kind].stage == stage))
                continue;
            *variation = variation_of_kind(kind, 0);
            variation->stage = stage == STAGE_SUM ? variation->stage : stage;
            variation->adds = added && variation_replaces(variation);
            return true;
        }
    }
    return false;
}

// Some programs shorten oscilloscope's prefix, and leave out that of mobius.
int variation_find_param(const Variation *variation, const char *owner, const char *name) {
    const VariationKind *kind = &KINDS[variation->kind];
    const char *rest = after(name, owner);
    rest = rest ? after(rest, "_") : NULL;
    if (!rest && strcmp(kind->name, "oscilloscope") == 0)
        rest = after(name, "oscope_");
    if (!rest && strcmp(kind->name, "mobius") == 0)
        rest = name;
    for (int i = 0, count = variation_param_count(variation->kind); rest && i < count; i++)
        if (strcasecmp(rest, kind->params[i].name) == 0)
            return i;
    return -1;
}

bool variation_is_param(const char *name) {
    for (int kind = 0; kind < COUNT_OF(KINDS); kind++)
        if (KINDS[kind].params[0].name &&
            variation_find_param(&(Variation){.kind = kind}, KINDS[kind].name, name) >= 0)
            return true;
    return false;
}

void variation_name(const Variation *variation, char name[VARIATION_NAME_SIZE]) {
    const VariationKind *kind = &KINDS[variation->kind];
    snprintf(name, VARIATION_NAME_SIZE, "%s%s%s",
             variation->stage == kind->stage ? "" : PREFIXES[variation->stage],
             variation->adds ? "add_" : "", kind->name);
}
