#include "scene/shape.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "ifs/morph.h"
#include "ifs/stage.h"
#include "scene/curve.h"
#include "scene/maps.h"

typedef enum {
    SHAPE_MAPS,
    SHAPE_GENERATOR,
    SHAPE_FILE,
    SHAPE_MORPH,
    SHAPE_TOUR,
    SHAPE_JULIA
} ShapeKind;

static const char *const KINDS[] = {"maps", "generator", "file", "morph", "tour", "julia"};

struct Shape {
    ShapeKind kind;
    const Node *node; // the value of the key that gives the kind
    bool loop;
    System graph;     // all but the numbers that the scene supplies
    Location *places; // one per map of `graph`
    Shape *parts;     // of a morph or tour
    int part_count;
    Morph *onward; // of such a part: how it turns into the next
};

static bool read_shape(Shape *shape, const Node *system, Imports *imports, Error *error);

static bool read_written(Shape *shape, Error *error) {
    const int count = shape->node->count - (shape->kind == SHAPE_GENERATOR);
    shape->places = memory_alloc((size_t)count, sizeof(Location), error);
    if (!shape->places)
        return false;
    const Node *item = shape->node->first;
    for (int i = 0; i < count; i++, item = item->next)
        shape->places[i] = item->location;
    return system_init(&shape->graph, count, error);
}

static bool read_entry(Shape *shape, const Node *file, const Node *name, Imports *imports,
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
    const size_t count = (size_t)entry->system.map_count;
    shape->places = memory_alloc(count, sizeof(Location), error);
    if (!shape->places)
        return false;
    memcpy(shape->places, entry->map_places, count * sizeof(Location));
    return system_copy(&shape->graph, &entry->system, error);
}

static bool read_part(Shape *whole, const Node *node, Imports *imports, Error *error) {
    Shape *part = &whole->parts[whole->part_count++];
    *part = (Shape){.kind = SHAPE_FILE, .node = node, .loop = whole->loop};
    part->onward = morph_create(error);
    if (!part->onward)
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
    return read_shape(part, node, imports, error);
}

// Each entry of a collection has units of its own, so one framing would not suit them all.
static void align_entries(Shape *tour) {
    Stage stage = {0};
    for (int i = 0; i < tour->part_count; i++) {
        if (tour->parts[i].kind != SHAPE_FILE)
            continue;
        const Stage own = stage_as_drawn(&tour->parts[i].graph);
        if (stage.size > 0)
            stage_move(&tour->parts[i].graph, own, stage);
        else
            stage = own;
    }
}

static bool read_parts(Shape *shape, Imports *imports, Error *error) {
    const Node *systems = node_get(shape->node, "systems");
    shape->parts = memory_alloc(systems ? (size_t)systems->count : 2, sizeof(Shape), error);
    if (!shape->parts)
        return false;
    if (!systems)
        return read_part(shape, node_get(shape->node, "from"), imports, error) &&
               read_part(shape, node_get(shape->node, "to"), imports, error);
    for (const Node *stop = systems->first; stop; stop = stop->next)
        if (!read_part(shape, stop, imports, error))
            return false;
    if (node_number(shape->node, "align") != 0)
        align_entries(shape);
    return true;
}

static bool read_shape(Shape *shape, const Node *system, Imports *imports, Error *error) {
    shape->kind = SHAPE_MAPS;
    while (shape->kind < SHAPE_JULIA && !node_get(system, KINDS[shape->kind]))
        shape->kind++;
    shape->node = node_get(system, KINDS[shape->kind]);
    const Node *show = node_get(system, "show");
    if (shape->kind > SHAPE_FILE && show)
        return error_at(error, show->key_place,
                        "'show' goes beside 'maps', 'generator' or 'file', not '%s'",
                        KINDS[shape->kind]);
    if (shape->kind > SHAPE_FILE)
        return shape->kind == SHAPE_JULIA || read_parts(shape, imports, error);
    return (shape->kind == SHAPE_FILE
                ? read_entry(shape, shape->node, node_get(system, "entry"), imports, error)
                : read_written(shape, error)) &&
           maps_connect(&shape->graph, node_get(system, "maps"), show, error);
}

Shape *shape_create(const Node *system, bool loop, Imports *imports, Error *error) {
    Shape *shape = memory_alloc(1, sizeof *shape, error);
    if (!shape)
        return NULL;
    shape->loop = loop;
    if (read_shape(shape, system, imports, error))
        return shape;
    shape_destroy(shape);
    return NULL;
}

static void release(Shape *shape) {
    for (int i = 0; i < shape->part_count; i++)
        release(&shape->parts[i]);
    morph_destroy(shape->onward);
    free(shape->parts);
    free(shape->places);
    system_release(&shape->graph);
}

void shape_destroy(Shape *shape) {
    if (shape)
        release(shape);
    free(shape);
}

void shape_settle(Shape *shape) {
    for (int i = 0; i < shape->part_count; i++) {
        morph_settle(shape->parts[i].onward);
        shape_settle(&shape->parts[i]);
    }
}

bool shape_moves(const Shape *shape) {
    for (int i = 0; i < shape->part_count; i++)
        if (shape_moves(&shape->parts[i]))
            return true;
    return shape->kind == SHAPE_TOUR;
}

static bool sketch_morph(const Shape *from, const Shape *to, double amount, double t,
                         Sketch *sketch, Error *error) {
    Sketch start = {0}, end = {0};
    const bool ok =
        shape_sketch(from, t, &start, error) && shape_sketch(to, t, &end, error) &&
        morph_blend(from->onward, &start.system, &end.system, amount, t, &sketch->system, error);
    system_release(&start.system);
    system_release(&end.system);
    return ok;
}

// Each system has one unit of time: it holds, and then turns into the next. Outside a loop the
// last one only holds.
static bool sketch_tour(const Shape *shape, double t, Sketch *sketch, Error *error) {
    const int count = shape->part_count;
    const double hold = node_number(shape->node, "hold");
    const double time = t * (shape->loop ? count : count - 1 + hold);
    const int stop = (int)fmin(time, count - 1);
    const double amount =
        curve_ease(node_get(shape->node, "ease")->word, fmax(time - stop - hold, 0) / (1 - hold));
    if (amount < 1e-12)
        return shape_sketch(&shape->parts[stop], t, sketch, error);
    return sketch_morph(&shape->parts[stop], &shape->parts[(stop + 1) % count], amount, t, sketch,
                        error);
}

static bool sketch_system(const Shape *shape, double t, Sketch *sketch, Error *error) {
    if (shape->kind == SHAPE_MORPH)
        return sketch_morph(&shape->parts[0], &shape->parts[1], node_number(shape->node, "amount"),
                            t, sketch, error);
    if (shape->kind == SHAPE_TOUR)
        return sketch_tour(shape, t, sketch, error);
    if (!system_copy(&sketch->system, &shape->graph, error))
        return false;
    if (shape->kind == SHAPE_MAPS)
        maps_fill(&sketch->system, shape->node);
    return shape->kind != SHAPE_GENERATOR ||
           maps_fill_generator(&sketch->system, shape->node, error);
}

// Finite numbers can still overflow once they are multiplied.
static bool check_maps(const Sketch *sketch, Error *error) {
    for (int i = 0; i < sketch->system.map_count; i++) {
        const Affine m = sketch->system.maps[i].affine;
        if (!(fabs(m.a) + fabs(m.b) + fabs(m.c) + fabs(m.d) + fabs(m.e) + fabs(m.f) < 1e100))
            return error_at(error,
                            sketch->map_places ? sketch->map_places[i] : sketch->system_location,
                            "map %d is too large to compute with", i + 1);
    }
    return true;
}

bool shape_sketch(const Shape *shape, double t, Sketch *sketch, Error *error) {
    const bool is_whole_file = shape->kind == SHAPE_FILE && shape->node->location.line == 0;
    sketch->system_location = is_whole_file ? shape->places[0] : shape->node->key_place;
    sketch->map_places = shape->places;
    sketch->is_julia = shape->kind == SHAPE_JULIA;
    if (!sketch->is_julia)
        return sketch_system(shape, t, sketch, error) && check_maps(sketch, error);
    sketch->julia = node_point(shape->node);
    return true;
}
