#include "ifs/chaos.h"

#include <stdint.h>

#include "base/memory.h"
#include "ifs/seeds.h"

// More orbits place the picture better, and more steps accept slower systems. Both cost time.
enum { ORBITS = 48, STEPS_MAX = 20000 };
#define EXPANDING 1.002 // a stretch below this is a ratio of 1, rounded

// The sequence of erand48(), which keeps global state and so cannot serve several threads.
static double next_random(uint64_t *state) {
    *state = (*state * 0x5DEECE66D + 11) & 0xFFFFFFFFFFFF;
    return (double)*state * 0x1p-48;
}

// A symmetry shrinks nothing, and one that is picked 9,999 times in 10,000 would only waste steps.
// So where no map expands, all are picked evenly.
static double weight_of(const Map *map, bool evenly) {
    return evenly ? map->weight > 0 : map->weight;
}

static const Map *pick(const System *system, const int *choices, int group, bool evenly,
                       double chance) {
    const Group *members = &system->groups[group];
    double total = 0;
    for (int i = 0; i < members->count; i++)
        if (choices[system->maps[members->members[i]].after] >= 0)
            total += weight_of(&system->maps[members->members[i]], evenly);
    double left = chance * total;
    for (int i = 0; i < members->count; i++) {
        const Map *map = &system->maps[members->members[i]];
        if (choices[map->after] >= 0 && (left -= weight_of(map, evenly)) < 0)
            return map;
    }
    return &system->maps[choices[group]];
}

static bool run_orbit(const System *system, const int *choices, uint64_t *seed, Point *point) {
    const bool evenly = system_contraction(system) < EXPANDING;
    Affine word = AFFINE_IDENTITY;
    for (int step = 0, group = system->shown; step < STEPS_MAX; step++) {
        const Map *map = pick(system, choices, group, evenly, next_random(seed));
        word = affine_compose(word, map->affine);
        group = map->after;
        *point = (Point){word.e, word.f};
        if (fabs(word.a) + fabs(word.b) + fabs(word.c) + fabs(word.d) < 1e-9)
            return isfinite(word.e + word.f);
    }
    return false;
}

bool chaos_probe(const System *system, bool *bounded, Disc *spread, Error *error) {
    int *choices = memory_alloc((size_t)system->group_count, sizeof *choices, error);
    if (!choices)
        return false;
    seeds_choose(system, choices);
    uint64_t seed = 1995 | 2003ULL << 16 | 2011ULL << 32;
    Point points[ORBITS] = {0};
    *bounded = true;
    *spread = (Disc){0};
    for (int i = 0; *bounded && choices[system->shown] >= 0 && i < ORBITS; i++) {
        *bounded = run_orbit(system, choices, &seed, &points[i]);
        spread->center.x += points[i].x / ORBITS;
        spread->center.y += points[i].y / ORBITS;
    }
    for (int i = 0; i < ORBITS; i++)
        spread->radius += 2 * point_distance(points[i], spread->center) / ORBITS;
    free(choices);
    return true;
}
