#include "ifs/morph.h"

#include <complex.h>
#include <stdlib.h>

#include "base/memory.h"
#include "ifs/blend.h"
#include "ifs/pairing.h"

// A twist may drift this far, in radians, before it is noted anew.
#define DRIFT_MAX 0.5

// Less than this is noise in the stages. It also sends an exact half turn anticlockwise.
#define FIT_MIN 1e-4

enum { FLIP_TURNS_MAX = 3 };

typedef struct {
    const System *systems[2];
    Stage stages[2];
    double wheel;
} Ends;

// How the pairs twist from some time on.
typedef struct {
    double time;
    Twist *twists;
} Waypoint;

struct Morph {
    System firsts[2]; // the ends as they were first seen, which decides the pairing
    Stage stages[2];  // of those
    Pairing pairing;
    double wheel;
    System graph;
    Waypoint *waypoints;
    size_t count, capacity;
    bool settled;
};

Morph *morph_create(Error *error) {
    return memory_alloc(1, sizeof(Morph), error);
}

static void release(Morph *morph) {
    for (size_t i = 0; i < morph->count; i++)
        free(morph->waypoints[i].twists);
    free(morph->waypoints);
    free(morph->pairing.pairs);
    system_release(&morph->graph);
    system_release(&morph->firsts[0]);
    system_release(&morph->firsts[1]);
}

void morph_destroy(Morph *morph) {
    if (morph)
        release(morph);
    free(morph);
}

void morph_settle(Morph *morph) {
    morph->settled = true;
}

static Couple couple_of(const Ends *ends, Pair pair) {
    return (Couple){
        {ends->systems[0]->maps[pair.maps[0]].affine, ends->systems[1]->maps[pair.maps[1]].affine},
        {ends->stages[0], ends->stages[1]},
        ends->wheel};
}

static bool has_chances(const Ends *ends) {
    return system_has_chances(ends->systems[0]) || system_has_chances(ends->systems[1]);
}

// Maps that change places across the middle would meet there, and the attractor would shrink to a
// point. Then they go round instead, by the angle that fits them best.
static double wheel_of(const Ends *ends, const Pairing *pairing) {
    double complex sums[2] = {0}, fit = 0;
    for (int i = 0; i < pairing->count; i++) {
        const Couple couple = couple_of(ends, pairing->pairs[i]);
        const Point p = blend_place(&couple, 0), q = blend_place(&couple, 1);
        sums[0] += p.x - I * p.y;
        sums[1] += q.x + I * q.y;
        fit += (p.x - I * p.y) * (q.x + I * q.y);
    }
    fit -= sums[0] * sums[1] / pairing->count;
    return creal(fit) < -FIT_MIN * pairing->count ? carg(fit + FIT_MIN * cabs(fit) * I) : 0;
}

static bool pair_maps(Morph *morph, const System *from, const System *to, Error *error) {
    const Ends ends = {{from, to}, {stage_of(from), stage_of(to)}, 0};
    double *costs =
        memory_alloc((size_t)from->map_count * (size_t)to->map_count, sizeof *costs, error);
    // Whoever writes two lists of one length by hand means them to match.
    const bool in_order = from->map_count == to->map_count && !has_chances(&ends);
    for (int i = 0; costs && i < from->map_count; i++) {
        for (int j = 0; j < to->map_count; j++) {
            const Couple couple = couple_of(&ends, (Pair){{i, j}});
            costs[i * to->map_count + j] = in_order ? i != j : blend_cost(&couple);
        }
    }
    bool ok = costs && pairing_make(&morph->pairing, from, to, costs, &morph->graph, error);
    for (int side = 0; ok && side < 2; side++) {
        morph->stages[side] = ends.stages[side];
        ok = system_copy(&morph->firsts[side], ends.systems[side], error);
    }
    morph->wheel = ok ? wheel_of(&ends, &morph->pairing) : 0;
    free(costs);
    return ok;
}

// What was last noted at `time`, or else first; NULL if nothing was.
static const Twist *twists_at(const Morph *morph, double time) {
    size_t i = morph->count;
    while (i > 1 && morph->waypoints[i - 1].time > time)
        i--;
    return i ? morph->waypoints[i - 1].twists : NULL;
}

static bool note_twists(Morph *morph, const Ends *ends, double time, Error *error) {
    if (!memory_reserve(&morph->waypoints, &morph->capacity, morph->count + 1, sizeof(Waypoint),
                        error))
        return false;
    const Twist *last = twists_at(morph, time);
    Twist *twists = memory_alloc((size_t)morph->pairing.count, sizeof *twists, error);
    if (!twists)
        return false;
    double drift = 0;
    for (int i = 0; i < morph->pairing.count; i++) {
        const Couple couple = couple_of(ends, morph->pairing.pairs[i]);
        const Twist near = last ? last[i] : (Twist){0};
        twists[i] = blend_twist(&couple, near);
        drift = fmax(drift, hypot(twists[i].axes - near.axes, twists[i].whole - near.whole));
    }
    if (!last || drift > DRIFT_MAX)
        morph->waypoints[morph->count++] = (Waypoint){time, twists};
    else
        free(twists);
    return true;
}

// A map with several partners shares its chance among them.
static double weight_share(const System *system, const Pairing *pairing, int pair, int side) {
    const int map = pairing->pairs[pair].maps[side];
    double total = 0, copies = 0;
    for (int i = 0; i < system->map_count; i++)
        total += system->maps[i].weight;
    for (int i = 0; i < pairing->count; i++)
        copies += pairing->pairs[i].maps[side] == map;
    return total > 0 ? system->maps[map].weight / total / copies : 0;
}

static void fill_weights(const Ends *ends, const Pairing *pairing, double amount, Map *maps) {
    for (int i = 0; i < pairing->count; i++)
        maps[i].weight =
            blend_numbers(weight_share(ends->systems[0], pairing, i, 0),
                          weight_share(ends->systems[1], pairing, i, 1), fmin(fmax(amount, 0), 1));
}

// Maps that must flip take turns, so that the attractor is never flat as a whole.
static void fill_maps(const Ends *ends, const Pairing *pairing, const Twist *twists, double amount,
                      Map *maps) {
    int flip_count = 0, turn = 0;
    for (int i = 0; i < pairing->count; i++) {
        const Couple couple = couple_of(ends, pairing->pairs[i]);
        flip_count += blend_flips(&couple);
    }
    const int turns = (int)fmax(fmin(flip_count, FLIP_TURNS_MAX), 1);
    for (int i = 0; i < pairing->count; i++) {
        const Couple couple = couple_of(ends, pairing->pairs[i]);
        const double flipped = fmin(fmax(amount * turns - turn % turns, 0), 1);
        turn += blend_flips(&couple);
        maps[i].affine = blend_maps(&couple, twists ? twists[i] : (Twist){0}, amount, flipped);
    }
}

static bool follow(Morph *morph, const System *from, const System *to, double amount, double time,
                   System *result, Error *error) {
    Ends ends = {{from, to}, {morph->stages[0], morph->stages[1]}, morph->wheel};
    for (int side = 0; side < 2; side++)
        if (!system_equal(ends.systems[side], &morph->firsts[side]))
            ends.stages[side] = stage_of(ends.systems[side]);
    if ((!morph->settled && !note_twists(morph, &ends, time, error)) ||
        !system_copy(result, &morph->graph, error))
        return false;
    fill_maps(&ends, &morph->pairing, twists_at(morph, time), amount, result->maps);
    if (has_chances(&ends))
        fill_weights(&ends, &morph->pairing, amount, result->maps);
    return true;
}

bool morph_blend(Morph *morph, const System *from, const System *to, double amount, double time,
                 System *result, Error *error) {
    *result = (System){0};
    if (!morph->settled && !morph->graph.maps && !pair_maps(morph, from, to, error))
        return false;
    if (system_same_graph(from, &morph->firsts[0]) && system_same_graph(to, &morph->firsts[1]))
        return follow(morph, from, to, amount, time, result, error);

    // An end that is a tour changes its graph, and a short film may never have shown these ends.
    Morph alone = {.settled = true};
    const bool ok =
        pair_maps(&alone, from, to, error) && follow(&alone, from, to, amount, time, result, error);
    release(&alone);
    return ok;
}
