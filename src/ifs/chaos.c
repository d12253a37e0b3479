#include "ifs/chaos.h"

#include <stdint.h>

#include "base/memory.h"
#include "ifs/seeds.h"

// More orbits place the picture better, and more steps accept slower systems. Both cost time.
enum { ORBITS = 48, STEPS_MAX = 20000 };
#define EXPANDING 1.002 // a stretch below this is a ratio of 1, rounded

// The game that measures a box. More steps and bins place its sides better, and cost time.
enum { GAME_STEPS = 32768, GAME_WARM_UP = 512, GAME_WORK_MAX = 1 << 19, BINS = 2048 };
// However rare a map is, its image is drawn. So it gets at least this much of an even share.
#define LEAST_SHARE 0.05

static const uint64_t FIRST_SEED = 1995 | 2003ULL << 16 | 2011ULL << 32;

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
    int *choices = seeds_choose(system, error);
    if (!choices)
        return false;
    uint64_t seed = FIRST_SEED;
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

// A group's part in a game that keeps one point on the attractor of each.
typedef struct {
    Point point;
    double *sums; // running sums of its members' chances
} Player;

static void sum_chances(const System *system, const int *choices, int group, double *sums) {
    const Group *members = &system->groups[group];
    const double least = LEAST_SHARE * system_group_weight(system, group) / members->count;
    double sum = 0;
    for (int i = 0; i < members->count; i++) {
        const Map *map = &system->maps[members->members[i]];
        sums[i] = sum += choices[map->after] >= 0 ? fmax(map->weight, least) : 0;
    }
}

static void play_step(const System *system, Player *players, int group, double chance) {
    const Group *members = &system->groups[group];
    const double *sums = players[group].sums, target = chance * sums[members->count - 1];
    int first = 0;
    for (int count = members->count; count > 1; count -= count / 2)
        first += sums[first + count / 2 - 1] <= target ? count / 2 : 0;
    const Map *map = &system->maps[members->members[first]];
    players[group].point = affine_apply(map->affine, players[map->after].point);
}

static int bin_of(double value, double low, double high) {
    const double at = (value - low) / (high - low) * BINS;
    return at >= BINS ? BINS - 1 : at > 0 ? (int)at : 0;
}

// The share of the bins that `skipped` points fill, going from `bin` in `direction`.
static double share_passed(const int *bin, int direction, double skipped) {
    int passed = 0;
    for (; *bin <= skipped; bin += direction, passed++)
        skipped -= *bin;
    return (passed + skipped / *bin) / BINS;
}

static void narrow(const int *bins, double skipped, double *low, double *high) {
    const double size = *high - *low;
    *low += size * share_passed(bins, 1, skipped);
    *high -= size * share_passed(bins + BINS - 1, -1, skipped);
}

static void play_game(const System *system, const int *choices, Player *players, double tail,
                      Box *box) {
    const int steps = (int)fmin(GAME_STEPS, 1 + (double)GAME_WORK_MAX / system->group_count);
    int columns[BINS] = {0}, rows[BINS] = {0};
    uint64_t seed = FIRST_SEED;
    for (int step = -GAME_WARM_UP; step < steps; step++) {
        for (int group = 0; group < system->group_count; group++)
            if (choices[group] >= 0)
                play_step(system, players, group, next_random(&seed));
        const Point point = players[system->shown].point;
        columns[bin_of(point.x, box->xmin, box->xmax)] += step >= 0;
        rows[bin_of(point.y, box->ymin, box->ymax)] += step >= 0;
    }
    narrow(columns, tail * steps, &box->xmin, &box->xmax);
    narrow(rows, tail * steps, &box->ymin, &box->ymax);
}

bool chaos_visited_box(const System *system, double tail, Box *box, Error *error) {
    const size_t count = (size_t)system->group_count;
    size_t member_count = 0;
    for (size_t i = 0; i < count; i++)
        member_count += (size_t)system->groups[i].count;
    int *choices = seeds_choose(system, error);
    Player *players = memory_alloc(count, sizeof *players, error);
    double *sums = memory_alloc(member_count, sizeof *sums, error);
    const bool ok = choices && players && sums;
    if (ok) {
        double *next = sums;
        for (int i = 0; i < system->group_count; next += system->groups[i++].count) {
            players[i] = (Player){box_center(*box), next};
            sum_chances(system, choices, i, next);
        }
        if (choices[system->shown] >= 0)
            play_game(system, choices, players, tail, box);
    }
    free(choices);
    free(players);
    free(sums);
    return ok;
}
