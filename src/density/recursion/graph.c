#include "density/recursion/graph.h"

#include <string.h>

#include "base/memory.h"

// Rounds in which the shares of the xforms settle under xaos; each is quadratic.
enum { ROUNDS_MIN = 30, ROUNDS_MAX = 4000 };
#define ROUNDS_WORK 3e7

// An xform that the game leaves for good keeps this much of its weight, so it can still be shown.
#define LEAST_SHARE 1e-12

// The game as a Markov chain.
typedef struct {
    const Flame *flame;
    double *weights; // adding up to 1
    double *shares;  // of the steps that take each xform
    double *totals;  // of the chances of what follows each; 0 if nothing that leads on does
    double *scratch;
} Chain;

bool branches_add(Branches *branches, MeasureBranch branch, Error *error) {
    if (!memory_reserve(&branches->items, &branches->capacity, branches->count + 1, sizeof branch,
                        error))
        return false;
    branches->items[branches->count++] = branch;
    return true;
}

static double factor_of(const Chain *chain, int from, int to) {
    return fmin(flame_xaos(chain->flame, from, to), 1e100);
}

// An xform from which no endless run leads is drawn, but the game goes on without it.
static void find_totals(const Chain *chain) {
    const int count = chain->flame->count;
    memcpy(chain->totals, chain->weights, (size_t)count * sizeof(double));
    for (bool changed = true; changed;) {
        changed = false;
        for (int from = 0; from < count; from++) {
            if (chain->totals[from] == 0)
                continue;
            double total = 0;
            for (int to = 0; to < count; to++)
                total +=
                    chain->totals[to] > 0 ? chain->weights[to] * factor_of(chain, from, to) : 0;
            chain->totals[from] = total;
            changed |= total == 0;
        }
    }
}

// Only half moves on in each round, so that a game that goes round in a cycle settles too.
static double settle_once(const Chain *chain) {
    const int count = chain->flame->count;
    double change = 0, *flows = chain->scratch;
    for (int from = 0; from < count; from++)
        flows[from] = chain->totals[from] > 0 ? chain->shares[from] / chain->totals[from] : 0;
    for (int to = 0; to < count; to++) {
        if (chain->totals[to] == 0)
            continue;
        double inflow = 0;
        for (int from = 0; from < count; from++)
            inflow += flows[from] * factor_of(chain, from, to);
        const double step = (inflow * chain->weights[to] - chain->shares[to]) / 2;
        chain->shares[to] += step;
        change += fabs(step);
    }
    return change;
}

static void find_shares(const Chain *chain) {
    const Flame *flame = chain->flame;
    double total = 0;
    for (int i = 0; i < flame->count; i++)
        total += fmin(flame->xforms[i].weight, 1e300);
    for (int i = 0; i < flame->count; i++) {
        chain->shares[i] = chain->weights[i] = fmin(flame->xforms[i].weight, 1e300) / total;
        chain->totals[i] = 1;
    }
    if (!flame_has_xaos(flame))
        return;
    find_totals(chain);
    const double rounds =
        fmin(fmax(ROUNDS_WORK / flame->count / flame->count, ROUNDS_MIN), ROUNDS_MAX);
    for (int round = 0; round < rounds && settle_once(chain) > 1e-13;)
        round++;
    for (int i = 0; i < flame->count; i++)
        chain->shares[i] = fmax(chain->shares[i], LEAST_SHARE * chain->weights[i]);
}

static ColorMap color_map_of(const Xform *xform) {
    return (ColorMap){1 - xform->color_speed, xform->color_speed * xform->color};
}

static bool has_chances(const Branches *group, const double *chances, int count) {
    size_t matched = 0;
    for (int i = 0; i < count; i++) {
        if (chances[i] == 0)
            continue;
        const MeasureBranch *branch = matched < group->count ? &group->items[matched++] : NULL;
        if (!branch || branch->before != i ||
            fabs(branch->chance - chances[i]) > 1e-12 * chances[i])
            return false;
    }
    return matched == group->count;
}

// The group with the chances in `scratch`, once they add up to `*total`; or -1 on failure. Until
// all groups are known, a branch's `before` is its own xform.
static int find_group(MeasureGraph *graph, const Chain *chain, double *total, Error *error) {
    const Flame *flame = chain->flame;
    double *chances = chain->scratch;
    *total = 0;
    for (int i = 0; i < flame->count; i++)
        *total += chances[i];
    for (int i = 0; *total > 0 && i < flame->count; i++)
        chances[i] /= *total;
    for (int i = 0; i < graph->group_count; i++)
        if (has_chances(&graph->groups[i], chances, flame->count))
            return i;
    Branches *group = &graph->groups[graph->group_count++];
    for (int i = 0; i < flame->count; i++) {
        const Xform *xform = &flame->xforms[i];
        const MeasureBranch branch = {flame_affine(flame, xform), color_map_of(xform), chances[i],
                                      i};
        if (chances[i] > 0 && !branches_add(group, branch, error))
            return -1;
    }
    return graph->group_count - 1;
}

// A final that applies by chance makes two of each branch.
static bool add_finals(Branches *shown, const Flame *flame, Error *error) {
    for (int i = flame->count; i < flame->count + flame->final_count; i++) {
        const Xform *final = &flame->xforms[i];
        for (size_t k = 0, count = final->opacity > 0 ? shown->count : 0; k < count; k++) {
            MeasureBranch *moved = &shown->items[k], unmoved = *moved;
            unmoved.chance *= 1 - final->opacity;
            *moved = (MeasureBranch){affine_compose(flame_affine(flame, final), moved->map),
                                     color_map_compose(color_map_of(final), moved->color),
                                     moved->chance * fmin(final->opacity, 1), moved->before};
            if (final->opacity < 1 && !branches_add(shown, unmoved, error))
                return false;
        }
    }
    return true;
}

static bool link_groups(MeasureGraph *graph, const Chain *chain, int *befores, Error *error) {
    const Flame *flame = chain->flame;
    const int distinct = flame_has_xaos(flame) ? flame->count : 1;
    double total;
    for (int to = 0; to < distinct; to++) {
        for (int from = 0; from < flame->count; from++)
            chain->scratch[from] = chain->shares[from] * factor_of(chain, from, to) /
                                   (chain->totals[from] > 0 ? chain->totals[from] : 1);
        if ((befores[to] = find_group(graph, chain, &total, error)) < 0)
            return false;
    }
    for (int i = 0; i < flame->count; i++)
        chain->scratch[i] = chain->shares[i] * xform_visibility(&flame->xforms[i]);
    const int shown = find_group(graph, chain, &total, error);
    for (int i = 0; i < graph->group_count; i++)
        for (size_t k = 0; k < graph->groups[i].count; k++)
            graph->groups[i].items[k].before = befores[graph->groups[i].items[k].before];
    return shown >= 0 &&
           branches_add(&graph->shown, (MeasureBranch){AFFINE_IDENTITY, {1, 0}, total, shown},
                        error) &&
           add_finals(&graph->shown, flame, error);
}

bool graph_make(MeasureGraph *graph, const Flame *flame, Error *error) {
    const size_t count = (size_t)flame->count;
    double *numbers = memory_alloc(4 * count, sizeof *numbers, error);
    int *befores = memory_alloc(count, sizeof *befores, error);
    graph->groups = memory_alloc(count + 1, sizeof(Branches), error);
    bool ok = numbers && befores && graph->groups;
    if (ok) {
        const Chain chain = {flame, numbers, numbers + count, numbers + 2 * count,
                             numbers + 3 * count};
        find_shares(&chain);
        ok = link_groups(graph, &chain, befores, error);
    }
    free(numbers);
    free(befores);
    return ok;
}

void graph_release(MeasureGraph *graph) {
    for (int i = 0; i < graph->group_count; i++)
        free(graph->groups[i].items);
    free(graph->groups);
    free(graph->shown.items);
    *graph = (MeasureGraph){0};
}
