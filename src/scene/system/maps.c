#include "scene/system/maps.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "scene/parse/hint.h"
#include "scene/parse/scalar.h"

// Exact at right angles.
static Point direction(double degrees) {
    const double rest = remainder(degrees, 90);
    Point unit = {cos(rest * M_PI / 180), sin(rest * M_PI / 180)};
    for (long turns = lround(fmod(degrees - rest, 360) / 90) & 3; turns > 0; turns--)
        unit = (Point){0 - unit.y, unit.x};
    return unit;
}

Affine maps_affine(const Node *map, const double *values) {
    const Node *matrix = node_get(map, "matrix");
    if (matrix) {
        double m[6] = {0}, *next = m;
        for (const Node *item = matrix->first; item; item = item->next)
            *next++ = node_value(item, values);
        return (Affine){m[0], m[1], m[2], m[3], m[4], m[5]};
    }
    const Point scale = node_point(node_get(map, "scale"), values),
                turn = direction(node_number(map, "rotate", values));
    Affine affine = {
        scale.x * turn.x, 0 - scale.y * turn.y, scale.x * turn.y, scale.y * turn.x, 0, 0};
    const Node *translate = node_get(map, "translate"), *fixed = node_get(map, "fixed");
    Point shift = translate ? node_point(translate, values) : (Point){0, 0};
    if (fixed) {
        const Point point = node_point(fixed, values), image = affine_apply(affine, point);
        shift = (Point){point.x - image.x, point.y - image.y};
    }
    affine.e = shift.x;
    affine.f = shift.y;
    return affine;
}

void maps_fill(System *system, const Node *maps, const double *values) {
    Map *map = system->maps;
    for (const Node *node = maps->first; node; node = node->next, map++) {
        map->affine = maps_affine(node, values);
        map->weight = node_number(node, "weight", values);
        map->is_exact = !node_get(node, "matrix");
        map->color = node_get(node, "color") ? node_number(node, "color", values) : map->color;
        map->color_speed = node_number(node, "color_speed", values);
        map->spin = node_number(node, "animate", NULL);
    }
}

bool maps_fill_generator(System *system, const Node *points, const double *values, Error *error) {
    const Point start = node_point(points->first, values), end = node_point(points->last, values);
    const Point base = {end.x - start.x, end.y - start.y};
    const double square = base.x * base.x + base.y * base.y;
    if (square == 0)
        return error_at(error, points->last->location,
                        "a generator must end away from where it starts");
    Map *map = system->maps;
    for (const Node *node = points->first; node->next; node = node->next, map++) {
        const Point p = node_point(node, values), q = node_point(node->next, values);
        const double a = ((q.x - p.x) * base.x + (q.y - p.y) * base.y) / square;
        const double c = ((q.y - p.y) * base.x - (q.x - p.x) * base.y) / square;
        map->affine = (Affine){
            a, 0 - c, c, a, p.x - (a * start.x - c * start.y), p.y - (c * start.x + a * start.y)};
    }
    return true;
}

typedef struct {
    const Node *name;
    int map;
} NamedMap;

typedef struct {
    System *system;
    NamedMap *named; // sorted by name
    int count;
    int *members;
} MapNames;

static int compare_names(const void *left, const void *right) {
    return strcmp(((const NamedMap *)left)->name->text, ((const NamedMap *)right)->name->text);
}

static bool list_names(MapNames *names, const Node *maps, Error *error) {
    int index = 0;
    for (const Node *map = maps ? maps->first : NULL; map; map = map->next, index++)
        if (node_get(map, "name"))
            names->named[names->count++] = (NamedMap){node_get(map, "name"), index};
    qsort(names->named, (size_t)names->count, sizeof(NamedMap), compare_names);
    for (int i = 1; i < names->count; i++) {
        const NamedMap *a = &names->named[i - 1], *b = a + 1;
        if (compare_names(a, b) == 0)
            return error_at(error, (a->map > b->map ? a : b)->name->location,
                            "two maps are named '%.64s'", a->name->text);
    }
    return true;
}

// Where no map has a name, they go by their numbers.
static bool mark_map(const MapNames *names, const Node *name, Error *error) {
    const NamedMap key = {.name = name}; // bsearch() may be a macro, which would split a literal
    const NamedMap *found =
        bsearch(&key, names->named, (size_t)names->count, sizeof key, compare_names);
    const int total = names->system->map_count;
    double number = 0;
    if (found || (names->count == 0 && scalar_number(name->text, &number) && number >= 1 &&
                  number <= total && number == floor(number))) {
        names->members[found ? found->map : (int)number - 1] = true;
        return true;
    }
    error_set(error, STATUS_BAD_INPUT, name->location, "no map is named '%.64s'", name->text);
    if (names->count == 0)
        error_append(error, "; maps without names go by their numbers, 1 to %d", total);
    Hint hint = {.wrong = name->text};
    for (int i = 0; i < names->count; i++)
        hint_consider(&hint, names->named[i].name->text);
    return hint_append(&hint, error);
}

static bool find_group(const MapNames *names, const Node *list, int *group, Error *error) {
    const int total = names->system->map_count;
    int *members = names->members, count = 0;
    memset(members, 0, (size_t)total * sizeof *members);
    if (list->kind == NODE_SCALAR && !mark_map(names, list, error))
        return false;
    for (const Node *name = list->first; name; name = name->next)
        if (!mark_map(names, name, error))
            return false;
    for (int i = 0; i < total; i++)
        if (members[i])
            members[count++] = i;
    *group = system_group(names->system, members, count, error);
    return *group >= 0;
}

bool maps_connect(System *system, const Node *maps, const Node *show, Error *error) {
    MapNames names = {system, memory_alloc((size_t)system->map_count, sizeof(NamedMap), error), 0,
                      memory_alloc((size_t)system->map_count, sizeof(int), error)};
    bool ok = names.named && names.members && list_names(&names, maps, error);
    int index = 0;
    for (const Node *map = maps ? maps->first : NULL; ok && map; map = map->next, index++)
        if (node_get(map, "after"))
            ok = find_group(&names, node_get(map, "after"), &system->maps[index].after, error);
    ok = ok && (!show || find_group(&names, show, &system->shown, error));
    free(names.named);
    free(names.members);
    return ok;
}
