// From xforms to the system that flam3's chaos game draws.
#include "import/flame.h"

#include <stdlib.h>

enum { SHARE_ROUNDS = 64 }; // steps over which weights under chaos are averaged; each is quadratic

// Past this ratio of its singular values, a final xform is too flat to undo.
#define FLATTEST_FINAL 100

// The xforms that the chaos game keeps coming back to.
typedef struct {
    const Flame *flame;
    int count;
    int xforms[ENTRY_MAP_LIMIT];
    bool has_chaos;
} LiveXforms;

static double chaos_factor(const Flame *flame, int from, int to) {
    const Xform *xform = &flame->xforms[from];
    return to < xform->chaos_count ? xform->chaos[to] : 1;
}

static bool may_follow(const Flame *flame, int from, int to) {
    return flame->xforms[from].weight > 0 && flame->xforms[to].weight > 0 &&
           chaos_factor(flame, from, to) > 0;
}

static bool check_dead_ends(const Flame *flame, Error *error) {
    for (int from = 0; from < flame->count; from++) {
        bool leads_on = flame->xforms[from].weight == 0;
        for (int to = 0; !leads_on && to < flame->count; to++)
            leads_on = may_follow(flame, from, to);
        if (!leads_on)
            return error_at(error, flame->xforms[from].location,
                            "the chaos of xform %d lets no xform follow it", from + 1);
    }
    return true;
}

// An xform that no endless run can reach acts only in the first steps, which are never drawn.
static void find_live(LiveXforms *live) {
    const Flame *flame = live->flame;
    int leading_in[ENTRY_MAP_LIMIT], unreached[ENTRY_MAP_LIMIT], unreached_count = 0;
    for (int to = 0; to < flame->count; to++) {
        live->has_chaos |= flame->xforms[to].chaos_count > 0;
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
        if (leading_in[i] > 0)
            live->xforms[live->count++] = i;
}

// Keeps sums and products of weights finite and above zero.
static double clamp_weight(double weight) {
    return weight > 0 ? fmin(fmax(weight, 1e-30), 1e30) : 0;
}

static double transition_weight(const LiveXforms *live, int from, int to) {
    return clamp_weight(live->flame->xforms[live->xforms[to]].weight) *
           clamp_weight(chaos_factor(live->flame, live->xforms[from], live->xforms[to]));
}

// Gives each map its share of the chaos game's steps. Under `chaos` that is the mean over a run,
// which also suits a run that goes round in a cycle or gets caught in one part.
static void set_weights(const LiveXforms *live, Map *maps) {
    double shares[ENTRY_MAP_LIMIT], flows[ENTRY_MAP_LIMIT], totals[ENTRY_MAP_LIMIT], sum = 0;
    for (int i = 0; i < live->count; i++) {
        shares[i] = clamp_weight(live->flame->xforms[live->xforms[i]].weight);
        sum += shares[i];
    }
    for (int i = 0; i < live->count; i++) {
        shares[i] /= sum;
        maps[i].weight = live->has_chaos ? 0 : shares[i];
        totals[i] = 0;
        for (int to = 0; live->has_chaos && to < live->count; to++)
            totals[i] += transition_weight(live, i, to);
    }
    for (int round = 0; live->has_chaos && round < SHARE_ROUNDS; round++) {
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
        int members[ENTRY_MAP_LIMIT], count = 0;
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
static bool choose_shown(const LiveXforms *live, System *system, Error *error) {
    const Flame *flame = live->flame;
    int members[ENTRY_MAP_LIMIT + 1], count = 0;
    for (int i = 0; i < live->count; i++)
        if (flame->solo >= 0 ? flame->solo == live->xforms[i]
                             : flame->xforms[live->xforms[i]].opacity > 0)
            members[count++] = i;
    if (count == 0)
        return error_at(error, flame->location,
                        "nothing is drawn: every xform in use has opacity 0");
    system->shown = system_group(system, members, count, error);
    if (system->shown >= 0 && system->map_count > live->count) {
        system->maps[live->count].after = system->shown;
        if (flame->final.opacity >= 1)
            count = 0;
        members[count++] = live->count;
        system->shown = system_group(system, members, count, error);
    }
    return system->shown >= 0;
}

// Sets a map to its xform conjugated, with y turned up. Adding 0 clears the sign of a zero.
static bool set_map(Entry *entry, int at, const Xform *xform, int label, Affine conjugator,
                    Error *error) {
    if (xform->variation[0])
        return error_at(error, xform->location,
                        "the variation '%s' is not linear; only linear flames can be rendered",
                        xform->variation);
    const Affine m =
        affine_compose(conjugator, affine_compose(xform->affine, affine_invert(conjugator)));
    if (!isfinite(m.a + m.b + m.c + m.d + m.e + m.f))
        return error_at(error, xform->location, "the numbers of this xform are too large");
    entry->system.maps[at].affine =
        (Affine){m.a + 0.0, 0.0 - m.b, 0.0 - m.c, m.d + 0.0, m.e + 0.0, 0.0 - m.f};
    entry->system.maps[at].label = label;
    entry->map_locations[at] = xform->location;
    return true;
}

// The image of an attractor under F is the attractor of the maps F M F^-1, so a final xform that
// always applies and can be undone needs no map of its own.
static bool can_conjugate(const Xform *final) {
    const double stretch = affine_stretch(final->affine);
    return !final->variation[0] && final->opacity >= 1 && stretch > 1e-30 && stretch < 1e30 &&
           stretch * stretch < FLATTEST_FINAL * fabs(affine_determinant(final->affine));
}

static void note_blank(Flame *flame, const Xform *xform) {
    if (xform->is_blank)
        reader_note(&flame->notes, xform->location,
                    "an xform has no variation, such as linear=\"1\", so it draws a single point");
}

static bool make_system(Flame *flame, Entry *entry, Error *error) {
    if (flame->count == 0)
        return error_at(error, flame->location, "the flame has no xforms");
    if (!check_dead_ends(flame, error))
        return false;
    LiveXforms live = {.flame = flame};
    find_live(&live);
    if (live.count == 0)
        return error_at(error, flame->location, "no xform has a weight above 0");
    const bool has_final = flame->has_final && flame->final.opacity > 0;
    const bool conjugates = has_final && can_conjugate(&flame->final);
    const Affine conjugator = conjugates ? flame->final.affine : AFFINE_IDENTITY;
    if (!reader_init_system(entry, live.count + (has_final && !conjugates), error))
        return false;
    for (int i = 0; i < live.count; i++)
        if (!set_map(entry, i, &flame->xforms[live.xforms[i]], live.xforms[i], conjugator, error))
            return false;
    if (has_final && !conjugates &&
        !set_map(entry, live.count, &flame->final, flame->count, conjugator, error))
        return false;
    for (int i = 0; i < live.count; i++)
        note_blank(flame, &flame->xforms[live.xforms[i]]);
    if (has_final)
        note_blank(flame, &flame->final);
    set_weights(&live, entry->system.maps);
    return link_maps(&live, &entry->system, error) && choose_shown(&live, &entry->system, error);
}

// Appends a group's members to a list, as they are numbered after `first` other maps.
static int list_members(const System *system, int group, int first, int *members) {
    const Group *listed = &system->groups[group];
    for (int i = 0; i < listed->count; i++)
        members[i] = first + listed->members[i];
    return listed->count;
}

static bool copy_maps(Entry *whole, int first, int first_label, const Entry *part, Error *error) {
    for (int i = 0; i < part->system.map_count; i++) {
        int members[ENTRY_MAP_LIMIT + 1];
        Map *map = &whole->system.maps[first + i];
        *map = part->system.maps[i];
        map->label += first_label;
        map->after = system_group(&whole->system, members,
                                  list_members(&part->system, map->after, first, members), error);
        whole->map_locations[first + i] = part->map_locations[i];
        if (map->after < 0)
            return false;
    }
    return true;
}

// The maps of one layer never follow those of another, and both are shown.
static bool join_layer(Entry *entry, const Entry *layer, Location location, Error *error) {
    Entry below = *entry;
    const int first = below.system.map_count;
    if (first + layer->system.map_count > ENTRY_MAP_LIMIT)
        return error_at(error, location, "the flame has more than the limit of %d xforms",
                        ENTRY_MAP_LIMIT);
    int shown[ENTRY_MAP_LIMIT];
    int count = list_members(&below.system, below.system.shown, 0, shown);
    count += list_members(&layer->system, layer->system.shown, first, shown + count);
    entry->system = (System){0};
    const bool ok = reader_init_system(entry, first + layer->system.map_count, error) &&
                    copy_maps(entry, 0, 0, &below, error) &&
                    copy_maps(entry, first, below.system.maps[first - 1].label + 1, layer, error) &&
                    (entry->system.shown = system_group(&entry->system, shown, count, error)) >= 0;
    system_release(&below.system);
    free(below.map_locations);
    return ok;
}

bool flame_add_system(Flame *flame, Entry *entry, Error *error) {
    if (entry->system.map_count == 0)
        return make_system(flame, entry, error);
    Entry layer = {0};
    const bool ok =
        make_system(flame, &layer, error) && join_layer(entry, &layer, flame->location, error);
    system_release(&layer.system);
    free(layer.map_locations);
    return ok;
}
