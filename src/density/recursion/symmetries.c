#include "density/recursion/symmetries.h"

#include "base/memory.h"

// Coefficients are often rounded to three or four places.
#define ROUNDING 1e-3

// Enough for any symmetry that a flame can ask for. Runs that make further maps are left unfolded.
enum { RUNS_MAX = 2 * FLAME_SYMMETRY_MAX + 8, ROUNDS_MAX = 5000 };
#define CHANCE_LEFT 1e-7

// A chance, and its products with the scale and shift of a colour.
typedef struct {
    double chance, scale, shift;
} Flow;

// All runs of symmetries that make one map and lead to one group.
typedef struct {
    Affine map;
    int group;
    Flow pending, total;
    int *next; // for each of the group's branches, the run that it makes of this; or -1
} Run;

typedef struct {
    const MeasureGraph *graph;
    Run runs[RUNS_MAX];
    int count;
} RunTable;

static bool is_symmetry(Affine m) {
    return fabs(affine_stretch(m) - 1) < ROUNDING / 2 &&
           fabs(fabs(affine_determinant(m)) - 1) < ROUNDING;
}

static bool is_near(Affine m, Affine n, double reach) {
    return fabs(m.a - n.a) + fabs(m.b - n.b) + fabs(m.c - n.c) + fabs(m.d - n.d) < 4 * ROUNDING &&
           fabs(m.e - n.e) + fabs(m.f - n.f) <= 4 * ROUNDING * reach;
}

static int find_run(RunTable *table, const Run *from, const MeasureBranch *branch) {
    const Affine map = affine_compose(from->map, branch->map);
    const double reach = hypot(branch->map.e, branch->map.f) + hypot(from->map.e, from->map.f);
    for (int i = 0; i < table->count; i++)
        if (table->runs[i].group == branch->before && is_near(table->runs[i].map, map, reach))
            return i;
    if (table->count == RUNS_MAX)
        return -1;
    table->runs[table->count] = (Run){map, branch->before, .next = NULL};
    return table->count++;
}

static Flow flow_through(Flow flow, const MeasureBranch *branch) {
    return (Flow){flow.chance * branch->chance, flow.scale * branch->color.scale * branch->chance,
                  (flow.shift + flow.scale * branch->color.shift) * branch->chance};
}

static void flow_add(Flow *sum, Flow more) {
    *sum = (Flow){sum->chance + more.chance, sum->scale + more.scale, sum->shift + more.shift};
}

static bool pass_on(RunTable *table, Run *run, Error *error) {
    const Branches *group = &table->graph->groups[run->group];
    if (!run->next) {
        if (!(run->next = memory_alloc(group->count, sizeof(int), error)))
            return false;
        for (size_t k = 0; k < group->count; k++)
            run->next[k] =
                is_symmetry(group->items[k].map) ? find_run(table, run, &group->items[k]) : -1;
    }
    const Flow flow = run->pending;
    run->pending = (Flow){0};
    flow_add(&run->total, flow);
    for (size_t k = 0; k < group->count; k++)
        if (run->next[k] >= 0)
            flow_add(&table->runs[run->next[k]].pending, flow_through(flow, &group->items[k]));
    return true;
}

static bool sum_flows(RunTable *table, Error *error) {
    bool is_moving = true;
    for (int round = 0; is_moving && round < ROUNDS_MAX; round++) {
        is_moving = false;
        for (int i = 0; i < table->count; i++) {
            if (table->runs[i].pending.chance < CHANCE_LEFT)
                continue;
            is_moving = true;
            if (!pass_on(table, &table->runs[i], error))
                return false;
        }
    }
    return true;
}

// What is still pending is shared among the rest.
static bool list_ends(const RunTable *table, Branches *ends, Error *error) {
    double total = 0;
    for (const Run *run = table->runs; run < table->runs + table->count; run++) {
        const Branches *group = &table->graph->groups[run->group];
        for (size_t k = 0; run->next && k < group->count; k++) {
            const MeasureBranch *last = &group->items[k];
            const Flow flow = flow_through(run->total, last);
            if (run->next[k] >= 0 || flow.chance <= 0)
                continue;
            total += flow.chance;
            const MeasureBranch end = {affine_compose(run->map, last->map),
                                       {flow.scale / flow.chance, flow.shift / flow.chance},
                                       flow.chance,
                                       last->before};
            if (!branches_add(ends, end, error))
                return false;
        }
    }
    for (size_t i = 0; i < ends->count; i++)
        ends->items[i].chance /= total;
    return true;
}

static bool fold_group(const MeasureGraph *graph, int group, Branches *ends, Error *error) {
    RunTable table = {graph, {{AFFINE_IDENTITY, group, .pending = {1, 1, 0}}}, 1};
    const bool ok = sum_flows(&table, error) && list_ends(&table, ends, error);
    for (int i = 0; i < table.count; i++)
        free(table.runs[i].next);
    return ok;
}

bool symmetries_fold(MeasureGraph *graph, Error *error) {
    MeasureGraph folded = {memory_alloc((size_t)graph->group_count, sizeof(Branches), error),
                           .group_count = 0};
    bool ok = folded.groups;
    for (int i = 0; ok && i < graph->group_count; i++)
        ok = fold_group(graph, i, &folded.groups[folded.group_count++], error);
    if (ok) {
        Branches *unfolded = graph->groups;
        graph->groups = folded.groups;
        folded.groups = unfolded;
    }
    graph_release(&folded);
    return ok;
}
