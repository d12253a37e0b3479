#include "ifs/morph/morph.h"

#include <complex.h>

#include "base/memory.h"
#include "ifs/morph/blend.h"
#include "ifs/morph/pairing.h"
#include "ifs/morph/tuning.h"

typedef struct {
    const System *systems[2];
    Placement placements[2];
    double shared_rotation;
} MorphEnds;

// How the pairs turn from some time on.
typedef struct {
    double time;
    TurnAngles *angles;
} AngleKey;

struct Morph {
    System firsts[2];        // the ends as they were first seen, which decides the pairing
    Placement placements[2]; // of those
    Pairing pairing;
    double shared_rotation;
    System graph;
    AngleKey *keys;
    size_t count, capacity;
};

Morph *morph_create(Error *error) {
    return memory_alloc(1, sizeof(Morph), error);
}

void morph_destroy(Morph *morph) {
    if (!morph)
        return;
    for (size_t i = 0; i < morph->count; i++)
        free(morph->keys[i].angles);
    free(morph->keys);
    free(morph->pairing.pairs);
    system_release(&morph->graph);
    system_release(&morph->firsts[0]);
    system_release(&morph->firsts[1]);
    free(morph);
}

static MapPair map_pair_of(const MorphEnds *ends, IndexPair pair) {
    return (MapPair){
        {ends->systems[0]->maps[pair.maps[0]].affine, ends->systems[1]->maps[pair.maps[1]].affine},
        {ends->placements[0], ends->placements[1]},
        ends->shared_rotation};
}

static bool has_weights(const MorphEnds *ends) {
    return system_has_weights(ends->systems[0]) || system_has_weights(ends->systems[1]);
}

// Maps that change places across the middle would meet there, and the attractor would shrink to a
// point. Then they go round instead, by the angle that fits them best.
static double fit_shared_rotation(const MorphEnds *ends, const Pairing *pairing) {
    double complex sums[2] = {0}, fit = 0;
    for (int i = 0; i < pairing->count; i++) {
        const MapPair pair = map_pair_of(ends, pairing->pairs[i]);
        const Point p = blend_offset(&pair, 0), q = blend_offset(&pair, 1);
        sums[0] += p.x - I * p.y;
        sums[1] += q.x + I * q.y;
        fit += (p.x - I * p.y) * (q.x + I * q.y);
    }
    fit -= sums[0] * sums[1] / pairing->count;
    return creal(fit) < -FIT_MIN * pairing->count ? carg(fit + FIT_MIN * cabs(fit) * I) : 0;
}

static bool pair_maps(Morph *morph, const System *from, const System *to, Error *error) {
    const MorphEnds ends = {{from, to}, {placement_of(from), placement_of(to)}, 0};
    double *costs =
        memory_alloc((size_t)from->map_count * (size_t)to->map_count, sizeof *costs, error);
    // Whoever writes two lists of one length by hand means them to match.
    const bool in_order = from->map_count == to->map_count && !has_weights(&ends);
    for (int i = 0; costs && i < from->map_count; i++) {
        for (int j = 0; j < to->map_count; j++) {
            const MapPair pair = map_pair_of(&ends, (IndexPair){{i, j}});
            costs[i * to->map_count + j] = in_order ? i != j : blend_cost(&pair);
        }
    }
    bool ok = costs && pairing_make(&morph->pairing, from, to, costs, &morph->graph, error);
    for (int side = 0; ok && side < 2; side++) {
        morph->placements[side] = ends.placements[side];
        ok = system_copy(&morph->firsts[side], ends.systems[side], error);
    }
    morph->shared_rotation = ok ? fit_shared_rotation(&ends, &morph->pairing) : 0;
    free(costs);
    return ok;
}

// What was last recorded at `time`, or else first; NULL if nothing was.
static const TurnAngles *angles_at(const Morph *morph, double time) {
    size_t i = morph->count;
    while (i > 1 && morph->keys[i - 1].time > time)
        i--;
    return i ? morph->keys[i - 1].angles : NULL;
}

static bool record_angles(Morph *morph, const MorphEnds *ends, double time, Error *error) {
    if (!memory_reserve(&morph->keys, &morph->capacity, morph->count + 1, sizeof(AngleKey), error))
        return false;
    const TurnAngles *last = angles_at(morph, time);
    TurnAngles *angles = memory_alloc((size_t)morph->pairing.count, sizeof *angles, error);
    if (!angles)
        return false;
    double drift = 0;
    for (int i = 0; i < morph->pairing.count; i++) {
        const MapPair pair = map_pair_of(ends, morph->pairing.pairs[i]);
        const TurnAngles near = last ? last[i] : (TurnAngles){0};
        angles[i] = blend_angles(&pair, near);
        drift = fmax(drift, hypot(angles[i].axes - near.axes, angles[i].whole - near.whole));
    }
    if (!last || drift > DRIFT_MAX)
        morph->keys[morph->count++] = (AngleKey){time, angles};
    else
        free(angles);
    return true;
}

// A map with several partners shares its chance among them.
static double weight_share(const System *system, const Pairing *pairing, int pair, int side) {
    const int map = pairing->pairs[pair].maps[side];
    const double total = system_group_weight(system, 0);
    double copies = 0;
    for (int i = 0; i < pairing->count; i++)
        copies += pairing->pairs[i].maps[side] == map;
    return total > 0 ? system->maps[map].weight / total / copies : 0;
}

// Maps that must flip take turns, so that the attractor is never flat as a whole.
static void fill_maps(const MorphEnds *ends, const Pairing *pairing, const TurnAngles *angles,
                      double amount, Map *maps) {
    int flip_count = 0, turn = 0;
    for (int i = 0; i < pairing->count; i++) {
        const MapPair pair = map_pair_of(ends, pairing->pairs[i]);
        flip_count += blend_flips(&pair);
    }
    const int turns = (int)fmax(fmin(flip_count, FLIP_TURNS_MAX), 1);
    for (int i = 0; i < pairing->count; i++) {
        const MapPair pair = map_pair_of(ends, pairing->pairs[i]);
        const double flipped = fmin(fmax(amount * turns - turn % turns, 0), 1);
        turn += blend_flips(&pair);
        maps[i].affine = blend_maps(&pair, angles ? angles[i] : (TurnAngles){0}, amount, flipped);
        const Map *from = &ends->systems[0]->maps[pairing->pairs[i].maps[0]];
        const Map *to = &ends->systems[1]->maps[pairing->pairs[i].maps[1]];
        const double share = fmin(fmax(amount, 0), 1);
        maps[i].color = lerp(from->color, to->color, share);
        maps[i].color_speed = lerp(from->color_speed, to->color_speed, share);
        maps[i].spin = lerp(from->spin, to->spin, share);
    }
}

static bool follow(Morph *morph, const System *from, const System *to, double amount, double time,
                   bool learn, System *result, Error *error) {
    MorphEnds ends = {
        {from, to}, {morph->placements[0], morph->placements[1]}, morph->shared_rotation};
    for (int side = 0; side < 2; side++)
        if (!system_equal(ends.systems[side], &morph->firsts[side]))
            ends.placements[side] = placement_of(ends.systems[side]);
    if ((learn && !record_angles(morph, &ends, time, error)) ||
        !system_copy(result, &morph->graph, error))
        return false;
    fill_maps(&ends, &morph->pairing, angles_at(morph, time), amount, result->maps);
    for (int i = 0, count = has_weights(&ends) ? result->map_count : 0; i < count; i++)
        result->maps[i].weight =
            lerp(weight_share(from, &morph->pairing, i, 0), weight_share(to, &morph->pairing, i, 1),
                 fmin(fmax(amount, 0), 1));
    return true;
}

bool morph_blend(Morph *morph, const System *from, const System *to, double amount, double time,
                 bool learn, System *result, Error *error) {
    *result = (System){0};
    if (learn && !morph->graph.maps && !pair_maps(morph, from, to, error))
        return false;
    if (system_same_graph(from, &morph->firsts[0]) && system_same_graph(to, &morph->firsts[1]))
        return follow(morph, from, to, amount, time, learn, result, error);

    // An end that is a tour changes its graph, and a short film may never have shown these ends.
    Morph *alone = morph_create(error);
    const bool ok = alone && pair_maps(alone, from, to, error) &&
                    follow(alone, from, to, amount, time, false, result, error);
    morph_destroy(alone);
    return ok;
}
