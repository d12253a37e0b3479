#include "ifs/seeds.h"

#include "base/memory.h"

static int choose(const System *system, const int *choices, int group) {
    int best = -1;
    double least = INFINITY;
    for (int i = 0; i < system->groups[group].count; i++) {
        const int member = system->groups[group].members[i];
        if (choices[system->maps[member].after] < 0)
            continue;
        const double stretch = affine_stretch(system->maps[member].affine);
        if (best < 0 || stretch < least) {
            best = member;
            least = stretch;
        }
    }
    return best;
}

int *seeds_choose(const System *system, Error *error) {
    int *choices = memory_alloc((size_t)system->group_count, sizeof *choices, error);
    for (bool emptied = true; choices && emptied;) {
        emptied = false;
        for (int g = 0; g < system->group_count; g++) {
            if (choices[g] < 0)
                continue;
            choices[g] = choose(system, choices, g);
            emptied |= choices[g] < 0;
        }
    }
    return choices;
}

int seeds_cycle(const System *system, const int *choices, int group) {
    // Brent's method: a mark is left after 1, 2, 4... steps, until the path comes back to one.
    for (int mark = group, steps = 1;; steps++) {
        group = system->maps[choices[group]].after;
        if (group == mark)
            return group;
        if ((steps & (steps - 1)) == 0)
            mark = group;
    }
}

// The composition along the choices from `from` to `to`, of at least one map.
static Affine follow(const System *system, const int *choices, int from, int to) {
    Affine word = AFFINE_IDENTITY;
    do {
        word = affine_compose(word, system->maps[choices[from]].affine);
        from = system->maps[choices[from]].after;
    } while (from != to);
    return word;
}

bool seeds_find(const System *system, Point *points, Error *error) {
    int *choices = seeds_choose(system, error);
    if (!choices)
        return false;
    for (int g = 0; g < system->group_count; g++) {
        points[g] = (Point){NAN, NAN};
        if (choices[g] < 0)
            continue;
        const int cycle = seeds_cycle(system, choices, g);
        points[g] = affine_apply(follow(system, choices, g, cycle),
                                 affine_fixed_point(follow(system, choices, cycle, cycle)));
    }
    free(choices);
    return true;
}
