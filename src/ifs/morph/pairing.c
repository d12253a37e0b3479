// The graph of a morph is a product: each of its groups stands for a group of either system, and
// pairs their members so that none is left out. Only groups that can be reached are made.
#include "ifs/morph/pairing.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ifs/morph/tuning.h"
#include "ifs/seeds.h"

enum { PAIRS_MAX = 4096 };

typedef struct {
    const System *systems[2];
    const double *costs;
    int *choices[2]; // from seeds_choose(), to tell which groups are empty
    int *members[2]; // of the two groups in hand, without those that lead nowhere
    int counts[2];
    Pairing *pairing;
    Pairing states;      // pairs of groups
    Group *state_groups; // one per state: its members among the pairs
} ProductGraph;

// The index of `pair`, added if new; -1 on failure.
static int intern(Pairing *list, IndexPair pair, Error *error) {
    for (int i = 0; i < list->count; i++)
        if (list->pairs[i].maps[0] == pair.maps[0] && list->pairs[i].maps[1] == pair.maps[1])
            return i;
    if (list->count == PAIRS_MAX) {
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
                  "a morph between these two control graphs would need over %d maps", PAIRS_MAX);
        return -1;
    }
    if (!memory_reserve(&list->pairs, &list->capacity, (size_t)list->count + 1, sizeof pair, error))
        return -1;
    list->pairs[list->count] = pair;
    return list->count++;
}

static void gather_members(ProductGraph *product, IndexPair state) {
    for (int side = 0; side < 2; side++) {
        const System *system = product->systems[side];
        const Group *group = &system->groups[state.maps[side]];
        product->counts[side] = 0;
        for (int i = 0; i < group->count; i++)
            if (product->choices[side][system->maps[group->members[i]].after] >= 0)
                product->members[side][product->counts[side]++] = group->members[i];
    }
}

static double cost_of(const ProductGraph *product, int side, int map, int partner) {
    const int columns = product->systems[1]->map_count;
    return product->costs[side ? partner * columns + map : map * columns + partner];
}

// Gives each member on the side with more of them a partner. All of the other side are dealt out
// evenly, and exchanges then lower the cost.
static void match(const ProductGraph *product, int side, int *partners) {
    const int count = product->counts[side], *maps = product->members[side];
    for (int i = 0; i < count; i++)
        partners[i] = product->members[!side][i % product->counts[!side]];
    bool improved = true;
    for (int round = 0; improved && round < SWAP_ROUNDS_MAX; round++) {
        improved = false;
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < i; j++) {
                const int p = partners[i], q = partners[j];
                if (cost_of(product, side, maps[i], q) + cost_of(product, side, maps[j], p) <
                    cost_of(product, side, maps[i], p) + cost_of(product, side, maps[j], q) -
                        1e-9) {
                    partners[i] = q;
                    partners[j] = p;
                    improved = true;
                }
            }
        }
    }
}

static int compare_ints(const void *p, const void *q) {
    return *(const int *)p - *(const int *)q;
}

static IndexPair state_before(const ProductGraph *product, IndexPair pair) {
    return (IndexPair){{product->systems[0]->maps[pair.maps[0]].after,
                        product->systems[1]->maps[pair.maps[1]].after}};
}

static bool fill_state(ProductGraph *product, int state, Error *error) {
    gather_members(product, product->states.pairs[state]);
    const int side = product->counts[1] > product->counts[0], count = product->counts[side];
    if (product->counts[!side] == 0)
        return error_input(error, "a system whose attractor is empty cannot be morphed");
    int *members = memory_alloc((size_t)count, sizeof(int), error);
    if (!members)
        return false;
    product->state_groups[state] = (Group){count, members};
    match(product, side, members);
    for (int i = 0; i < count; i++) {
        IndexPair pair = {{members[i], members[i]}};
        pair.maps[side] = product->members[side][i];
        members[i] = intern(product->pairing, pair, error);
        if (members[i] < 0 || intern(&product->states, state_before(product, pair), error) < 0)
            return false;
    }
    qsort(members, (size_t)count, sizeof *members, compare_ints);
    return true;
}

static int group_of_state(const ProductGraph *product, int state, System *graph, Error *error) {
    const Group *pairs = &product->state_groups[state];
    return system_group(graph, pairs->members, pairs->count, error);
}

static bool build_graph(ProductGraph *product, System *graph, Error *error) {
    bool ok = system_init(graph, product->pairing->count, error) &&
              (graph->shown = group_of_state(product, 0, graph, error)) >= 0;
    for (int i = 0; ok && i < graph->map_count; i++) {
        const int state =
            intern(&product->states, state_before(product, product->pairing->pairs[i]), error);
        ok = state >= 0 &&
             (graph->maps[i].after = group_of_state(product, state, graph, error)) >= 0;
    }
    return ok;
}

bool pairing_make(Pairing *pairing, const System *from, const System *to, const double *costs,
                  System *graph, Error *error) {
    *pairing = (Pairing){0};
    *graph = (System){0};
    ProductGraph product = {.systems = {from, to}, .costs = costs, .pairing = pairing};
    product.state_groups = memory_alloc(PAIRS_MAX, sizeof(Group), error);
    bool ok = product.state_groups != NULL;
    for (int side = 0; ok && side < 2; side++) {
        const System *system = product.systems[side];
        product.choices[side] = seeds_choose(system, error);
        product.members[side] = memory_alloc((size_t)system->map_count, sizeof(int), error);
        ok = product.choices[side] && product.members[side];
    }
    ok = ok && intern(&product.states, (IndexPair){{from->shown, to->shown}}, error) == 0;
    for (int state = 0; ok && state < product.states.count; state++)
        ok = fill_state(&product, state, error);
    ok = ok && build_graph(&product, graph, error);
    for (int state = 0; product.state_groups && state < product.states.count; state++)
        free(product.state_groups[state].members);
    for (int side = 0; side < 2; side++) {
        free(product.choices[side]);
        free(product.members[side]);
    }
    free(product.state_groups);
    free(product.states.pairs);
    return ok;
}
