#include "scene/eval/system_def.h"

#include <string.h>

#include "ifs/morph/morph.h"
#include "ifs/morph/placement.h"
#include "scene/eval/curve.h"
#include "scene/eval/evaluator.h"
#include "scene/eval/maps.h"

typedef enum { DEF_MAPS, DEF_GENERATOR, DEF_FILE, DEF_MORPH, DEF_TOUR, DEF_JULIA } DefKind;

static const char *const KINDS[] = {"maps", "generator", "file", "morph", "tour", "julia"};

struct SystemDef {
    DefKind kind;
    const Node *node; // the value of the key that gives the kind
    bool loop;
    System graph;                  // all but the numbers that the scene supplies
    const Location *map_locations; // one per map of `graph`
    SystemDef *parts;              // of a morph or tour
    int part_count;
    Morph *to_next; // of such a part: how it turns into the next
};

static bool read_def(SystemDef *def, const Node *system, Imports *imports, Error *error);

static bool read_written(SystemDef *def, Arena *arena, Error *error) {
    const int count = def->node->count - (def->kind == DEF_GENERATOR);
    Location *locations = arena_alloc(arena, (size_t)count, sizeof *locations, error);
    if (!locations)
        return false;
    const Node *item = def->node->first;
    for (int i = 0; i < count; i++, item = item->next)
        locations[i] = item->location;
    def->map_locations = locations;
    return system_init(&def->graph, count, error);
}

static bool read_entry(SystemDef *def, const Node *file, const Node *name, Imports *imports,
                       Error *error) {
    const Entry *entry = files_entry(imports->files, file, name, error);
    if (!entry)
        return false;
    if (entry->error)
        return error_input(error, "%s", entry->error);
    if (entry->warning && !strstr(buffer_text(imports->notes), entry->warning))
        buffer_printf(imports->notes, "%s\n", entry->warning);
    if (!imports->first)
        imports->first = entry;
    if (!imports->palette && entry->palette.count > 0)
        imports->palette = &entry->palette;
    def->map_locations = entry->map_locations;
    return system_copy(&def->graph, &entry->system, error);
}

static bool read_part(SystemDef *whole, const Node *node, Imports *imports, Error *error) {
    SystemDef *part = &whole->parts[whole->part_count++];
    *part = (SystemDef){.kind = DEF_FILE, .node = node, .loop = whole->loop};
    part->to_next = morph_create(error);
    if (!part->to_next)
        return false;
    const Node *file = node_get(whole->node, "file");
    if (node->kind == NODE_SCALAR && !file)
        return error_at(error, node->location,
                        "'%.64s' is taken for an entry, so the %s needs a `file`", node->text,
                        KINDS[whole->kind]);
    if (node->kind == NODE_SCALAR)
        return read_entry(part, file, node, imports, error);
    if (node_get(node, "julia"))
        return error_at(
            error, node->location,
            "a Julia set cannot be part of a %s; animate the numbers of `julia` instead",
            KINDS[whole->kind]);
    return read_def(part, node, imports, error);
}

// Each entry of a collection has units of its own, so one framing would not suit them all.
static void align_entries(SystemDef *tour) {
    Placement placement = {0};
    for (int i = 0; i < tour->part_count; i++) {
        if (tour->parts[i].kind != DEF_FILE)
            continue;
        const Placement own = placement_as_drawn(&tour->parts[i].graph);
        if (placement.size > 0)
            placement_move(&tour->parts[i].graph, own, placement);
        else
            placement = own;
    }
}

static bool read_parts(SystemDef *def, Imports *imports, Error *error) {
    const Node *systems = node_get(def->node, "systems");
    def->parts =
        arena_alloc(imports->arena, systems ? (size_t)systems->count : 2, sizeof(SystemDef), error);
    if (!def->parts)
        return false;
    if (!systems)
        return read_part(def, node_get(def->node, "from"), imports, error) &&
               read_part(def, node_get(def->node, "to"), imports, error);
    for (const Node *stop = systems->first; stop; stop = stop->next)
        if (!read_part(def, stop, imports, error))
            return false;
    if (node_number(def->node, "align", NULL) != 0)
        align_entries(def);
    return true;
}

static bool read_def(SystemDef *def, const Node *system, Imports *imports, Error *error) {
    def->kind = DEF_MAPS;
    while (def->kind < DEF_JULIA && !node_get(system, KINDS[def->kind]))
        def->kind++;
    def->node = node_get(system, KINDS[def->kind]);
    const Node *show = node_get(system, "show");
    if (def->kind > DEF_FILE && show)
        return error_at(error, show->key_location,
                        "'show' goes beside 'maps', 'generator' or 'file', not '%s'",
                        KINDS[def->kind]);
    if (def->kind > DEF_FILE)
        return def->kind == DEF_JULIA || read_parts(def, imports, error);
    return (def->kind == DEF_FILE
                ? read_entry(def, def->node, node_get(system, "entry"), imports, error)
                : read_written(def, imports->arena, error)) &&
           maps_connect(&def->graph, node_get(system, "maps"), show, error);
}

SystemDef *system_def_create(const Node *system, bool loop, Imports *imports, Error *error) {
    SystemDef *def = arena_alloc(imports->arena, 1, sizeof *def, error);
    if (!def)
        return NULL;
    def->loop = loop;
    if (read_def(def, system, imports, error))
        return def;
    system_def_release(def);
    return NULL;
}

void system_def_release(SystemDef *def) {
    if (!def)
        return;
    for (int i = 0; i < def->part_count; i++)
        system_def_release(&def->parts[i]);
    morph_destroy(def->to_next);
    system_release(&def->graph);
}

bool system_def_varies(const SystemDef *def) {
    for (int i = 0; i < def->part_count; i++)
        if (system_def_varies(&def->parts[i]))
            return true;
    return def->kind == DEF_TOUR;
}

static bool evaluate_morph(const SystemDef *from, const SystemDef *to, double amount,
                           const double *values, bool learn, System *system, Error *error) {
    GeometrySpec start = {0}, end = {0};
    const bool ok = system_def_evaluate(from, values, learn, &start, error) &&
                    system_def_evaluate(to, values, learn, &end, error) &&
                    morph_blend(from->to_next, &start.geometry.system, &end.geometry.system, amount,
                                values[VARIABLE_T], learn, system, error);
    geometry_release(&start.geometry);
    geometry_release(&end.geometry);
    return ok;
}

// Each system has one unit of time: it holds, and then turns into the next. Outside a loop the
// last one only holds.
static bool evaluate_tour(const SystemDef *def, const double *values, bool learn,
                          GeometrySpec *spec, Error *error) {
    const int count = def->part_count;
    const double hold = node_number(def->node, "hold", values);
    const double time = values[VARIABLE_T] * (def->loop ? count : count - 1 + hold);
    const int stop = (int)fmin(time, count - 1);
    const double amount =
        curve_ease(node_get(def->node, "ease")->word, fmax(time - stop - hold, 0) / (1 - hold));
    if (amount < 1e-12)
        return system_def_evaluate(&def->parts[stop], values, learn, spec, error);
    return evaluate_morph(&def->parts[stop], &def->parts[(stop + 1) % count], amount, values, learn,
                          &spec->geometry.system, error);
}

// Finite numbers can still overflow once they are multiplied.
static bool check_maps(const GeometrySpec *spec, Error *error) {
    for (int i = 0; i < spec->geometry.system.map_count; i++) {
        const Affine m = spec->geometry.system.maps[i].affine;
        if (!(fabs(m.a) + fabs(m.b) + fabs(m.c) + fabs(m.d) + fabs(m.e) + fabs(m.f) < 1e100))
            return error_at(error, spec_map_location(spec, i),
                            "map %d is too large to compute with", i + 1);
    }
    return true;
}

bool system_def_evaluate(const SystemDef *def, const double *values, bool learn, GeometrySpec *spec,
                         Error *error) {
    const bool is_whole_file = def->kind == DEF_FILE && def->node->location.line == 0;
    spec->system_location = is_whole_file ? def->map_locations[0] : def->node->key_location;
    spec->map_locations = def->map_locations;
    System *system = &spec->geometry.system;
    bool ok = !def->graph.maps || system_copy(system, &def->graph, error);
    switch (def->kind) {
    case DEF_MAPS:
        if (ok)
            maps_fill(system, def->node, values);
        break;
    case DEF_GENERATOR:
        ok = ok && maps_fill_generator(system, def->node, values, error);
        break;
    case DEF_FILE:
        break;
    case DEF_MORPH:
        ok = evaluate_morph(&def->parts[0], &def->parts[1],
                            node_number(def->node, "amount", values), values, learn, system, error);
        break;
    case DEF_TOUR:
        ok = evaluate_tour(def, values, learn, spec, error);
        break;
    case DEF_JULIA:
        spec->geometry = (Geometry){GEOMETRY_JULIA, .julia = node_point(def->node, values)};
        return true;
    }
    return ok && check_maps(spec, error);
}
