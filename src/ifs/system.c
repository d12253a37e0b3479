#include "ifs/system.h"

#include <string.h>

#include "base/memory.h"

// Without `members`, the group holds the first `count` maps.
static bool add_group(System *system, const int *members, int count, Error *error) {
    size_t capacity = (size_t)system->group_count;
    if (!memory_reserve(&system->groups, &capacity, capacity + 1, sizeof(Group), error))
        return false;
    int *copy = memory_alloc((size_t)count, sizeof *copy, error);
    if (!copy)
        return false;
    for (int i = 0; i < count; i++)
        copy[i] = members ? members[i] : i;
    system->groups[system->group_count++] = (Group){count, copy};
    return true;
}

bool system_init(System *system, int map_count, Error *error) {
    *system = (System){.map_count = map_count};
    system->maps = memory_alloc((size_t)map_count, sizeof(Map), error);
    for (int i = 0; system->maps && i < map_count; i++)
        system->maps[i] = (Map){.weight = 1,
                                .steps = 1,
                                .label = i,
                                .color = map_default_color(i, map_count),
                                .color_speed = 0.5,
                                .spin = 1};
    return system->maps && add_group(system, NULL, map_count, error);
}

int system_group(System *system, const int *members, int count, Error *error) {
    for (int i = 0; i < system->group_count; i++) {
        const Group *group = &system->groups[i];
        if (group->count == count &&
            (count == 0 || memcmp(group->members, members, (size_t)count * sizeof *members) == 0))
            return i;
    }
    return add_group(system, members, count, error) ? system->group_count - 1 : -1;
}

static int compare_members(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

bool system_group_has(const System *system, int group, int map) {
    const Group *own = &system->groups[group];
    return own->count > 0 &&
           bsearch(&map, own->members, (size_t)own->count, sizeof map, compare_members);
}

bool system_copy(System *copy, const System *system, Error *error) {
    *copy = (System){.map_count = system->map_count, .shown = system->shown};
    copy->maps = memory_alloc((size_t)system->map_count, sizeof(Map), error);
    if (!copy->maps)
        return false;
    for (int i = 0; i < system->map_count; i++)
        copy->maps[i] = system->maps[i];
    for (int i = 0; i < system->group_count; i++)
        if (!add_group(copy, system->groups[i].members, system->groups[i].count, error))
            return false;
    return true;
}

void system_release(System *system) {
    for (int i = 0; i < system->group_count; i++)
        free(system->groups[i].members);
    free(system->groups);
    free(system->maps);
    *system = (System){0};
}

double system_contraction(const System *system) {
    double largest = 0;
    for (int i = 0; i < system->map_count; i++)
        largest = fmax(largest, affine_stretch(system->maps[i].affine));
    return largest;
}

bool system_same_graph(const System *p, const System *q) {
    if (p->map_count != q->map_count || p->group_count != q->group_count || p->shown != q->shown)
        return false;
    for (int i = 0; i < p->map_count; i++)
        if (p->maps[i].after != q->maps[i].after)
            return false;
    for (int g = 0; g < p->group_count; g++)
        if (p->groups[g].count != q->groups[g].count ||
            memcmp(p->groups[g].members, q->groups[g].members,
                   (size_t)p->groups[g].count * sizeof(int)) != 0)
            return false;
    return true;
}

bool system_equal(const System *p, const System *q) {
    if (!system_same_graph(p, q))
        return false;
    for (int i = 0; i < p->map_count; i++) {
        const Affine m = p->maps[i].affine, n = q->maps[i].affine;
        if (m.a != n.a || m.b != n.b || m.c != n.c || m.d != n.d || m.e != n.e || m.f != n.f ||
            p->maps[i].weight != q->maps[i].weight)
            return false;
    }
    return true;
}

double system_group_weight(const System *system, int group) {
    double total = 0;
    for (int i = 0; i < system->groups[group].count; i++)
        total += system->maps[system->groups[group].members[i]].weight;
    return total;
}

bool system_has_weights(const System *system) {
    for (int i = 0; i < system->map_count; i++)
        if (system->maps[i].weight != 1)
            return true;
    return false;
}
