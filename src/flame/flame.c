#include "flame/flame.h"

#include <string.h>

#include "base/memory.h"

Xform *flame_add_xform(Flame *flame, const Xform *xform, bool is_final, Error *error) {
    const int total = flame->count + flame->final_count, index = is_final ? total : flame->count;
    if (!memory_reserve(&flame->xforms, &flame->xform_capacity, (size_t)total + 1, sizeof(Xform),
                        error) ||
        !memory_reserve(&flame->variations, &flame->variation_capacity, 1, sizeof(Variation),
                        error))
        return NULL;
    Xform *added = &flame->xforms[index];
    memmove(added + 1, added, (size_t)(total - index) * sizeof *added);
    *added = *xform;
    added->variations = (Slice){flame->variation_count, 0};
    added->xaos = (Slice){flame->factor_count, 0};
    ++*(is_final ? &flame->final_count : &flame->count);
    return added;
}

bool flame_add_variation(Flame *flame, Xform *xform, const Variation *variation, Error *error) {
    if (!memory_reserve(&flame->variations, &flame->variation_capacity,
                        (size_t)flame->variation_count + 1, sizeof(Variation), error))
        return false;
    flame->variations[flame->variation_count++] = *variation;
    xform->variations.count++;
    return true;
}

bool flame_add_factor(Flame *flame, Xform *xform, double factor, Error *error) {
    if (!memory_reserve(&flame->factors, &flame->factor_capacity, (size_t)flame->factor_count + 1,
                        sizeof factor, error))
        return false;
    flame->factors[flame->factor_count++] = factor;
    xform->xaos.count++;
    return true;
}

static Xform *add_affine(Flame *flame, const Xform *xform, Error *error) {
    const Variation linear = variation_of_kind(VARIATION_LINEAR, 1);
    Xform *added = flame_add_xform(flame, xform, false, error);
    return added && flame_add_variation(flame, added, &linear, error) ? added : NULL;
}

bool flame_add_symmetry(Flame *flame, int order, Error *error) {
    const int turns = abs(order);
    for (int k = order < 0 ? 0 : 1; k < turns; k++) {
        Xform xform = XFORM_PLAIN;
        xform.affine =
            k ? affine_flip(affine_rotation(2 * M_PI * k / turns)) : (Affine){-1, 0, 0, 1, 0, 0};
        xform.color = k == 0 ? 1 : turns < 3 ? 0 : (k - 1.0) / (turns - 2);
        xform.color_speed = xform.spin = 0;
        if (!add_affine(flame, &xform, error))
            return false;
    }
    return true;
}

bool flame_copy(Flame *copy, const Flame *flame, Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < flame->count + flame->final_count; i++) {
        const Xform *xform = &flame->xforms[i];
        Xform *added = flame_add_xform(copy, xform, i >= flame->count, error);
        ok = added != NULL;
        for (int k = 0; ok && k < xform->variations.count; k++)
            ok = flame_add_variation(copy, added, &flame_variations(flame, xform)[k], error);
        for (int to = 0; ok && to < xform->xaos.count; to++)
            ok = flame_add_factor(copy, added, flame_xaos(flame, i, to), error);
    }
    return ok;
}

bool flame_of_system(Flame *flame, const System *system, Error *error) {
    bool ok = true, is_plain = true;
    for (int i = 0; i < system->map_count; i++)
        is_plain &= system->groups[system->maps[i].after].count == system->map_count;
    for (int i = 0; ok && i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        const Xform xform = {map->affine,
                             AFFINE_IDENTITY,
                             .weight = map->weight,
                             .color = map->color,
                             .color_speed = map->color_speed,
                             .opacity = system_group_has(system, system->shown, i),
                             .spin = map->spin};
        Xform *added = add_affine(flame, &xform, error);
        ok = added != NULL;
        for (int to = 0; ok && !is_plain && to < system->map_count; to++)
            ok = flame_add_factor(flame, added, system_group_has(system, system->maps[to].after, i),
                                  error);
    }
    return ok;
}

void flame_release(Flame *flame) {
    free(flame->xforms);
    free(flame->variations);
    free(flame->factors);
    *flame = (Flame){0};
}

double flame_total_chance(const Flame *flame, int from) {
    double total = 0;
    for (int to = 0; to < flame->count; to++)
        total += flame_chance(flame, from, to);
    return total;
}

bool flame_has_xaos(const Flame *flame) {
    for (int i = 0; i < flame->factor_count; i++)
        if (flame->factors[i] != 1)
            return true;
    return false;
}

bool flame_has_tints(const Flame *flame) {
    for (int i = 0; i < flame->count + flame->final_count; i++)
        if (flame->xforms[i].tint.alpha > 0)
            return true;
    return false;
}

int flame_find_dead_end(const Flame *flame) {
    for (int from = 0; from < flame->count; from++) {
        bool leads_on = flame->xforms[from].weight == 0;
        for (int to = 0; !leads_on && to < flame->count; to++)
            leads_on = flame->xforms[to].weight > 0 && flame_xaos(flame, from, to) > 0;
        if (!leads_on)
            return from;
    }
    return -1;
}

const Variation *flame_find_nonlinear(const Flame *flame, const Xform *xform) {
    const Variation *variations = flame_variations(flame, xform);
    for (int i = 0; i < xform->variations.count; i++)
        if (!variation_is_linear(&variations[i]))
            return &variations[i];
    return NULL;
}

bool flame_is_affine(const Flame *flame) {
    for (int i = 0; i < flame->variation_count; i++)
        if (!variation_is_linear(&flame->variations[i]))
            return false;
    return true;
}

Affine flame_affine(const Flame *flame, const Xform *xform) {
    const Variation *variations = flame_variations(flame, xform);
    double weight = 0;
    for (int i = 0; i < xform->variations.count; i++)
        weight += variation_is_linear(&variations[i]) ? variations[i].weight : 0;
    return affine_compose(xform->post,
                          affine_compose((Affine){weight, 0, 0, weight, 0, 0}, xform->affine));
}
