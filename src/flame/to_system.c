#include "flame/to_system.h"

enum { SHARE_ROUNDS = 64 }; // steps over which weights under xaos are averaged; each is quadratic

// Past this ratio of its singular values, a final xform is too flat to undo.
#define FLATTEST_FINAL 100

// The xforms that the chaos game keeps coming back to.
typedef struct {
    const Flame *flame;
    FlameLocations locations;
    int count;
    int xforms[FLAME_XFORMS_MAX];
} LiveXforms;

// All the finals as one.
typedef struct {
    Affine affine;
    double opacity;
} FinalMap;

static Location location_of(FlameLocations locations, int index) {
    return locations.xforms ? locations.xforms[index] : locations.flame;
}

static bool may_follow(const Flame *flame, int from, int to) {
    return flame->xforms[from].weight > 0 && flame->xforms[to].weight > 0 &&
           flame_xaos(flame, from, to) > 0;
}

// An xform that no endless run can reach acts only in the first steps, which are never drawn.
static void mark_live(const Flame *flame, bool *is_live) {
    int leading_in[FLAME_XFORMS_MAX], unreached[FLAME_XFORMS_MAX], unreached_count = 0;
    for (int to = 0; to < flame->count; to++) {
        leading_in[to] = 0;
        for (int from = 0; from < flame->count; from++)
            leading_in[to] += may_follow(flame, from, to);
        if (leading_in[to] == 0)
            unreached[unreached_count++] = to;
    }
    for (int next = 0; next < unreached_count; next++)
        for (int to = 0; to < flame->count; to++)
            if (may_follow(flame, unreached[next], to) && --leading_in[to] == 0)
                unreached[unreached_count++] = to;
    for (int i = 0; i < flame->count; i++)
        is_live[i] = leading_in[i] > 0;
}

bool flame_find_live(const Flame *flame, FlameLocations locations, bool *is_live, Error *error) {
    if (flame->count == 0)
        return error_at(error, locations.flame, "the flame has no xforms");
    if (flame->count > FLAME_XFORMS_MAX)
        return error_at(error, locations.flame, "the flame has more than the limit of %d xforms",
                        FLAME_XFORMS_MAX);
    const int dead_end = flame_find_dead_end(flame);
    if (dead_end >= 0)
        return error_at(error, location_of(locations, dead_end),
                        "the chaos of xform %d lets no xform follow it", dead_end + 1);
    mark_live(flame, is_live);
    bool any = false, any_shown = false;
    for (int i = 0; i < flame->count; i++) {
        any |= is_live[i];
        any_shown |= is_live[i] && flame->xforms[i].opacity > 0;
    }
    return any_shown || error_at(error, locations.flame, "%s",
                                 any ? "nothing is drawn: every xform in use has opacity 0"
                                     : "no xform has a weight above 0");
}

// Keeps sums and products of weights finite and above zero.
static double clamp_weight(double weight) {
    return weight > 0 ? fmin(fmax(weight, 1e-30), 1e30) : 0;
}

static double transition_weight(const LiveXforms *live, int from, int to) {
    return clamp_weight(live->flame->xforms[live->xforms[to]].weight) *
           clamp_weight(flame_xaos(live->flame, live->xforms[from], live->xforms[to]));
}

// Gives each map its share of the chaos game's steps. Under xaos that is the mean over a run,
// which also suits a run that goes round in a cycle or gets caught in one part.
static void set_weights(const LiveXforms *live, Map *maps) {
    const bool has_xaos = live->flame->factor_count > 0;
    double shares[FLAME_XFORMS_MAX], flows[FLAME_XFORMS_MAX], totals[FLAME_XFORMS_MAX], sum = 0;
    for (int i = 0; i < live->count; i++) {
        shares[i] = clamp_weight(live->flame->xforms[live->xforms[i]].weight);
        sum += shares[i];
    }
    for (int i = 0; i < live->count; i++) {
        shares[i] /= sum;
        maps[i].weight = has_xaos ? 0 : shares[i];
        totals[i] = 0;
        for (int to = 0; has_xaos && to < live->count; to++)
            totals[i] += transition_weight(live, i, to);
    }
    for (int round = 0; has_xaos && round < SHARE_ROUNDS; round++) {
        for (int from = 0; from < live->count; from++)
            flows[from] = shares[from] / totals[from];
        for (int to = 0; to < live->count; to++) {
            shares[to] = 0;
            for (int from = 0; from < live->count; from++)
                shares[to] += flows[from] * transition_weight(live, from, to);
            maps[to].weight += fmax(shares[to], 1e-30) / SHARE_ROUNDS;
        }
    }
}

static bool link_maps(const LiveXforms *live, System *system, Error *error) {
    for (int to = 0; to < live->count; to++) {
        int members[FLAME_XFORMS_MAX], count = 0;
        for (int from = 0; from < live->count; from++)
            if (may_follow(live->flame, live->xforms[from], live->xforms[to]))
                members[count++] = from;
        system->maps[to].after = system_group(system, members, count, error);
        if (system->maps[to].after < 0)
            return false;
    }
    return true;
}

// A map past the live ones is the final xform: it follows those that are drawn.
static bool choose_shown(const LiveXforms *live, FinalMap final, System *system, Error *error) {
    int members[FLAME_XFORMS_MAX + 1], count = 0;
    for (int i = 0; i < live->count; i++)
        if (live->flame->xforms[live->xforms[i]].opacity > 0)
            members[count++] = i;
    system->shown = system_group(system, members, count, error);
    if (system->shown >= 0 && system->map_count > live->count) {
        system->maps[live->count].after = system->shown;
        if (final.opacity >= 1)
            count = 0;
        members[count++] = live->count;
        system->shown = system_group(system, members, count, error);
    }
    return system->shown >= 0;
}

static bool check_linear(const LiveXforms *live, int index, Error *error) {
    const Variation *found = flame_find_nonlinear(live->flame, &live->flame->xforms[index]);
    char name[VARIATION_NAME_SIZE];
    if (!found)
        return true;
    variation_name(found, name);
    return error_at(error, location_of(live->locations, index),
                    "the variation '%s' is not linear, so the only field is density", name);
}

static bool join_finals(const LiveXforms *live, FinalMap *final, Error *error) {
    const Flame *flame = live->flame;
    *final = (FinalMap){AFFINE_IDENTITY, 0};
    for (int i = flame->count; i < flame->count + flame->final_count; i++) {
        const Xform *xform = &flame->xforms[i];
        if (!check_linear(live, i, error))
            return false;
        if (xform->opacity > 0)
            *final = (FinalMap){affine_compose(flame_affine(flame, xform), final->affine),
                                final->opacity > 0 ? fmin(final->opacity, xform->opacity)
                                                   : xform->opacity};
    }
    return true;
}

// Adding 0 clears the sign of a zero.
static bool set_map(const LiveXforms *live, int index, Affine m, Map *map, Error *error) {
    const Xform *xform = &live->flame->xforms[index];
    if (!isfinite(m.a + m.b + m.c + m.d + m.e + m.f))
        return error_at(error, location_of(live->locations, index),
                        "the numbers of this xform are too large");
    map->affine = (Affine){m.a + 0.0, m.b + 0.0, m.c + 0.0, m.d + 0.0, m.e + 0.0, m.f + 0.0};
    map->label = index;
    map->color = xform->color;
    map->color_speed = xform->color_speed;
    map->spin = xform->spin;
    return true;
}

// The image of an attractor under F is the attractor of the maps F M F^-1, so a final xform that
// always applies and can be undone needs no map of its own.
static bool can_conjugate(FinalMap final) {
    const double stretch = affine_stretch(final.affine);
    return final.opacity >= 1 && stretch > 1e-30 && stretch < 1e30 &&
           stretch * stretch < FLATTEST_FINAL * fabs(affine_determinant(final.affine));
}

static bool set_maps(const LiveXforms *live, FinalMap final, System *system, Error *error) {
    const Flame *flame = live->flame;
    const bool stands_apart = final.opacity > 0 && !can_conjugate(final);
    const Affine outer = stands_apart ? AFFINE_IDENTITY : final.affine;
    bool ok = system_init(system, live->count + stands_apart, error);
    for (int i = 0; ok && i < live->count; i++) {
        const Affine own = flame_affine(flame, &flame->xforms[live->xforms[i]]);
        ok = set_map(live, live->xforms[i],
                     affine_compose(outer, affine_compose(own, affine_invert(outer))),
                     &system->maps[i], error);
    }
    return ok && (!stands_apart ||
                  set_map(live, flame->count, final.affine, &system->maps[live->count], error));
}

bool flame_to_system(const Flame *flame, FlameLocations locations, System *system, Error *error) {
    bool is_live[FLAME_XFORMS_MAX];
    *system = (System){0};
    if (!flame_find_live(flame, locations, is_live, error))
        return false;
    LiveXforms live = {flame, locations, .count = 0};
    for (int i = 0; i < flame->count; i++) {
        if (is_live[i] && !check_linear(&live, i, error))
            return false;
        if (is_live[i])
            live.xforms[live.count++] = i;
    }
    FinalMap final;
    if (!join_finals(&live, &final, error) || !set_maps(&live, final, system, error))
        return false;
    set_weights(&live, system->maps);
    return link_maps(&live, system, error) && choose_shown(&live, final, system, error);
}
