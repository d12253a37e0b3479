#include "ifs/chaos.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ifs/seeds.h"

enum { GAMES = 48, MOVES_MAX = 20000 };

// A symmetry shrinks nothing, and one that is picked 9,999 times in 10,000 would only waste moves.
// So where no map expands, all are played evenly.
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

static bool play(const System *system, const int *choices, unsigned short seed[3], Point *point) {
    const bool evenly = system_contraction(system) < 1.002;
    Affine word = AFFINE_IDENTITY;
    for (int move = 0, group = system->shown; move < MOVES_MAX; move++) {
        const Map *map = pick(system, choices, group, evenly, erand48(seed));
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
    unsigned short seed[3] = {1995, 2003, 2011};
    Point points[GAMES] = {0};
    *bounded = true;
    *spread = (Disc){0};
    for (int i = 0; *bounded && choices[system->shown] >= 0 && i < GAMES; i++) {
        *bounded = play(system, choices, seed, &points[i]);
        spread->center.x += points[i].x / GAMES;
        spread->center.y += points[i].y / GAMES;
    }
    for (int i = 0; i < GAMES; i++)
        spread->radius += 2 * point_distance(points[i], spread->center) / GAMES;
    free(choices);
    return true;
}
