#include "scene/system/xforms.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "scene/parse/hint.h"
#include "scene/system/maps.h"

bool xforms_are_flame(const Node *system) {
    static const char *const keys[] = {"variations", "post", "xaos", "opacity", "tint"};
    for (const Node *map = node_get(system, "maps")->first; map; map = map->next)
        for (int i = 0; i < COUNT_OF(keys); i++)
            if (node_is_given(map, keys[i]))
                return true;
    return node_get(system, "final") || node_get(system, "symmetry");
}

// `final` is one map, or a list of them.
static const Node *next_final(const Node *system, const Node *last) {
    const Node *final = node_get(system, "final");
    if (final && final->kind == NODE_LIST)
        return last ? last->next : final->first;
    return last ? NULL : final;
}

static bool has_owner(const Node *variations, const char *name) {
    Variation variation;
    for (const Node *owner = variations->first; owner; owner = owner->next)
        if (variation_find(owner->key, &variation) &&
            variation_find_param(&variation, owner->key, name) >= 0)
            return true;
    return false;
}

static bool refuse_name(const Node *variations, const Node *item, Error *error) {
    Variation variation;
    for (const Node *owner = variations->first; owner; owner = owner->next) {
        const size_t length = strlen(owner->key);
        if (strncmp(item->key, owner->key, length) != 0 || item->key[length] != '_' ||
            !variation_find(owner->key, &variation))
            continue;
        const int count = variation_param_count(variation.kind);
        error_set(error, STATUS_BAD_INPUT, item->key_location, "%s has no parameter '%s'%s",
                  owner->key, item->key, count ? "; it has" : "");
        for (int i = 0; i < count; i++)
            error_append(error, "%s %s_%s", i ? "," : "", owner->key,
                         variation_kind(variation.kind)->params[i].name);
        return false;
    }
    if (variation_is_param(item->key))
        return error_at(error, item->key_location,
                        "'%s' is a parameter, and its variation has no weight here", item->key);
    error_set(error, STATUS_BAD_INPUT, item->key_location, "the variation '%s' is not supported",
              item->key);
    Hint hint = {.wrong = item->key};
    for (int kind = 0; variation_kind(kind); kind++)
        hint_consider(&hint, variation_kind(kind)->name);
    return hint_is_close(&hint) && hint_append(&hint, error);
}

static bool check_map(const Node *map, bool *is_affine, Error *error) {
    const Node *variations = node_get(map, "variations");
    if (variations && variations->count == 0)
        return error_at(error, variations->location, "variations needs one, such as {linear: 1}");
    for (const Node *item = variations ? variations->first : NULL; item; item = item->next) {
        Variation variation;
        if (variation_find(item->key, &variation))
            *is_affine &= variation_is_linear(&variation);
        else if (!has_owner(variations, item->key))
            return refuse_name(variations, item, error);
    }
    return true;
}

bool xforms_check(const Node *system, bool *is_affine, Error *error) {
    for (const Node *map = node_get(system, "maps")->first; map; map = map->next)
        if (!check_map(map, is_affine, error))
            return false;
    for (const Node *map = NULL; (map = next_final(system, map));)
        if (!check_map(map, is_affine, error))
            return false;
    return true;
}

static bool add_variations(Flame *flame, Xform *xform, const Node *variations, const double *values,
                           Error *error) {
    Variation variation = variation_of_kind(VARIATION_LINEAR, 1);
    if (!variations)
        return flame_add_variation(flame, xform, &variation, error);
    for (const Node *owner = variations->first; owner; owner = owner->next) {
        if (!variation_find(owner->key, &variation))
            continue;
        variation.weight = node_value(owner, values);
        for (const Node *item = variations->first; item; item = item->next) {
            const int param = variation_find_param(&variation, owner->key, item->key);
            if (param >= 0)
                variation.params[param] = node_value(item, values);
        }
        if (!flame_add_variation(flame, xform, &variation, error))
            return false;
    }
    return true;
}

// `xform` has what a final does not write.
static Xform *add_xform(Flame *flame, Xform xform, const Node *map, bool is_final,
                        const double *values, Error *error) {
    const Node *post = node_get(map, "post"), *color = node_get(map, "color");
    xform.affine = maps_affine(map, values);
    xform.post = post ? maps_affine(post, values) : AFFINE_IDENTITY;
    xform.color = color ? node_value(color, values) : xform.color;
    xform.color_speed = node_number(map, "color_speed", values);
    xform.opacity *= node_number(map, "opacity", values);
    xform_set_tint(&xform, node_color(node_get(map, "tint"), values),
                   node_number(map, "tint_speed", values));
    Xform *added = flame_add_xform(flame, &xform, is_final, error);
    return added && add_variations(flame, added, node_get(map, "variations"), values, error) ? added
                                                                                             : NULL;
}

static bool add_xaos(Flame *flame, Xform *xform, const Node *map, const System *graph,
                     const double *values, Error *error) {
    const Node *xaos = node_get(map, "xaos"), *factor = xaos ? xaos->first : NULL;
    const int from = flame->count - 1, least = graph->group_count > 1 ? graph->map_count : 0;
    for (int to = 0; factor || to < least; to++, factor = factor ? factor->next : NULL) {
        const bool may = to >= least || system_group_has(graph, graph->maps[to].after, from);
        if (!flame_add_factor(flame, xform,
                              !may     ? 0
                              : factor ? node_value(factor, values)
                                       : 1,
                              error))
            return false;
    }
    return true;
}

bool xforms_fill(Flame *flame, const Node *system, const System *graph, const double *values,
                 Error *error) {
    for (const Node *map = node_get(system, "maps")->first; map; map = map->next) {
        const Xform xform = {.weight = node_number(map, "weight", values),
                             .color = graph->maps[flame->count].color,
                             .opacity = system_group_has(graph, graph->shown, flame->count),
                             .spin = node_number(map, "animate", NULL)};
        Xform *added = add_xform(flame, xform, map, false, values, error);
        if (!added || !add_xaos(flame, added, map, graph, values, error))
            return false;
    }
    for (const Node *map = NULL; (map = next_final(system, map));)
        if (!add_xform(flame, (Xform){.opacity = 1}, map, true, values, error))
            return false;
    const Node *symmetry = node_get(system, "symmetry");
    return !symmetry || flame_add_symmetry(flame, (int)symmetry->number, error);
}
