#include "flame/flame.h"

#include <assert.h>

#include "base/memory.h"

Xform *flame_add_xform(Flame *flame, const Xform *xform, bool is_final, Error *error) {
    assert(is_final || (flame->final_count == 0 && !flame->xaos));
    const int index = flame->count + flame->final_count;
    if (!memory_reserve(&flame->xforms, &flame->xform_capacity, (size_t)index + 1, sizeof(Xform),
                        error) ||
        !memory_reserve(&flame->variations, &flame->variation_capacity, 1, sizeof(Variation),
                        error))
        return NULL;
    Xform *added = &flame->xforms[index];
    *added = *xform;
    added->first_variation = flame->variation_count;
    added->variation_count = 0;
    ++*(is_final ? &flame->final_count : &flame->count);
    return added;
}

bool flame_add_variation(Flame *flame, const Variation *variation, Error *error) {
    if (!memory_reserve(&flame->variations, &flame->variation_capacity,
                        (size_t)flame->variation_count + 1, sizeof(Variation), error))
        return false;
    flame->variations[flame->variation_count++] = *variation;
    flame->xforms[flame->count + flame->final_count - 1].variation_count++;
    return true;
}

bool flame_copy_xform(Flame *flame, const Flame *source, int index, bool is_final, Error *error) {
    const Xform *xform = &source->xforms[index];
    bool ok = flame_add_xform(flame, xform, is_final, error);
    for (int i = 0; ok && i < xform->variation_count; i++)
        ok = flame_add_variation(flame, &flame_variations(source, xform)[i], error);
    return ok;
}

bool flame_set_xaos(Flame *flame, int from, int to, double factor, Error *error) {
    if (!flame->xaos && factor == 1)
        return true;
    if (!flame->xaos) {
        const size_t size = (size_t)flame->count * (size_t)flame->count;
        flame->xaos = memory_alloc(size, sizeof(double), error);
        if (!flame->xaos)
            return false;
        for (size_t i = 0; i < size; i++)
            flame->xaos[i] = 1;
    }
    flame->xaos[from * flame->count + to] = factor;
    return true;
}

bool flame_copy(Flame *copy, const Flame *flame, Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < flame->count + flame->final_count; i++)
        ok = flame_copy_xform(copy, flame, i, i >= flame->count, error);
    for (int i = 0; ok && flame->xaos && i < flame->count * flame->count; i++)
        ok = flame_set_xaos(copy, i / flame->count, i % flame->count, flame->xaos[i], error);
    return ok;
}

static bool forbid_outsiders(Flame *flame, const Group *after, int to, Error *error) {
    for (int from = 0, member = 0; after->count < flame->count && from < flame->count; from++) {
        if (member < after->count && after->members[member] == from)
            member++;
        else if (!flame_set_xaos(flame, from, to, 0, error))
            return false;
    }
    return true;
}

bool flame_of_system(Flame *flame, const System *system, Error *error) {
    static const Variation linear = {VARIATION_LINEAR, STAGE_SUM, .weight = 1};
    for (int i = 0; i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        const Xform xform = {map->affine,
                             AFFINE_IDENTITY,
                             .weight = map->weight,
                             .color = map->color,
                             .color_speed = map->color_speed,
                             .is_still = map->is_still};
        if (!flame_add_xform(flame, &xform, false, error) ||
            !flame_add_variation(flame, &linear, error))
            return false;
    }
    const Group *shown = &system->groups[system->shown];
    for (int i = 0; i < shown->count; i++)
        flame->xforms[shown->members[i]].opacity = 1;
    for (int to = 0; to < system->map_count; to++)
        if (!forbid_outsiders(flame, &system->groups[system->maps[to].after], to, error))
            return false;
    return true;
}

void flame_release(Flame *flame) {
    free(flame->xforms);
    free(flame->variations);
    free(flame->xaos);
    *flame = (Flame){0};
}

static bool is_linear(const Variation *variation) {
    return variation->kind == VARIATION_LINEAR && variation->stage == STAGE_SUM;
}

const Variation *flame_find_bend(const Flame *flame, const Xform *xform) {
    const Variation *variations = flame_variations(flame, xform);
    for (int i = 0; i < xform->variation_count; i++)
        if (!is_linear(&variations[i]))
            return &variations[i];
    return NULL;
}

bool flame_is_affine(const Flame *flame) {
    for (int i = 0; i < flame->variation_count; i++)
        if (!is_linear(&flame->variations[i]))
            return false;
    return true;
}

Affine flame_affine(const Flame *flame, const Xform *xform) {
    const Variation *variations = flame_variations(flame, xform);
    double weight = 0;
    for (int i = 0; i < xform->variation_count; i++)
        weight += is_linear(&variations[i]) ? variations[i].weight : 0;
    return affine_compose(xform->post,
                          affine_compose((Affine){weight, 0, 0, weight, 0, 0}, xform->affine));
}
