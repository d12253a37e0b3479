#include "scene/system/system_eval.h"

#include "flame/blend.h"
#include "flame/to_system.h"
#include "scene/expr/curve.h"
#include "scene/expr/evaluator.h"
#include "scene/system/maps.h"
#include "scene/system/xforms.h"

// How far a morph or tour has gone between two of its parts.
typedef struct {
    const SystemDef *from, *to; // `to` is NULL while a tour holds
    double amount;
} Passage;

// In a tour, each system has one unit of time: it holds, and then turns into the next. Outside a
// loop the last one only holds.
static Passage passage_of(const SystemDef *def, const double *values) {
    if (def->kind == DEF_MORPH)
        return (Passage){&def->parts[0], &def->parts[1], node_number(def->node, "amount", values)};
    const int count = def->part_count;
    const double hold = node_number(def->node, "hold", values);
    const double time = values[VARIABLE_T] * (def->video->loop ? count : count - 1 + hold);
    const int stop = (int)fmin(time, count - 1);
    const double amount =
        curve_ease(node_get(def->node, "ease")->word, fmax(time - stop - hold, 0) / (1 - hold));
    return (Passage){&def->parts[stop], amount < 1e-12 ? NULL : &def->parts[(stop + 1) % count],
                     amount};
}

static bool evaluate_passage(Passage passage, const double *values, bool learn, GeometrySpec *spec,
                             Error *error) {
    if (!passage.to)
        return system_evaluate(passage.from, values, learn, spec, error);
    GeometrySpec start = {0}, end = {0};
    const bool ok =
        system_evaluate(passage.from, values, learn, &start, error) &&
        system_evaluate(passage.to, values, learn, &end, error) &&
        morph_blend(passage.from->to_next, &start.geometry.system, &end.geometry.system,
                    passage.amount, values[VARIABLE_T], learn, &spec->geometry.system, error);
    geometry_release(&start.geometry);
    geometry_release(&end.geometry);
    return ok;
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

static FlameLocations locations_of(const SystemDef *def) {
    return (FlameLocations){system_def_location(def),
                            def->flame ? def->flame->entry->flame->locations : NULL};
}

static bool evaluate_by_genome(const SystemDef *def, const double *values, GeometrySpec *spec,
                               Error *error) {
    Genome genome = {0};
    spec->map_locations = NULL;
    const bool ok =
        system_evaluate_genome(def, values, &genome, error) &&
        flame_to_system(&genome.flame, locations_of(def), &spec->geometry.system, error);
    genome_release(&genome);
    return ok && check_maps(spec, error);
}

// An entry that is not linear has no graph, and is refused by the name of a variation.
static bool needs_genome(const SystemDef *def) {
    return def->is_flame && !def->parts &&
           (def->kind != DEF_FILE || !def->graph.maps || node_get(def->section, "spin"));
}

// Without its spin.
static bool evaluate_plain(const SystemDef *def, const double *values, bool learn,
                           GeometrySpec *spec, Error *error) {
    System *system = &spec->geometry.system;
    if (def->parts)
        return evaluate_passage(passage_of(def, values), values, learn, spec, error);
    if (!system_copy(system, &def->graph, error))
        return false;
    if (def->kind == DEF_MAPS)
        maps_fill(system, def->node, values);
    return def->kind != DEF_GENERATOR || maps_fill_generator(system, def->node, values, error);
}

bool system_evaluate(const SystemDef *def, const double *values, bool learn, GeometrySpec *spec,
                     Error *error) {
    spec->system_location = system_def_location(def);
    spec->map_locations = def->map_locations;
    if (def->kind == DEF_JULIA) {
        spec->geometry = (Geometry){GEOMETRY_JULIA, .julia = node_point(def->node, values)};
        return true;
    }
    if (needs_genome(def))
        return evaluate_by_genome(def, values, spec, error);
    if (!evaluate_plain(def, values, learn, spec, error))
        return false;
    const Node *spin = node_get(def->section, "spin");
    for (int i = 0; spin && i < spec->geometry.system.map_count; i++) {
        Map *map = &spec->geometry.system.maps[i];
        map->affine = affine_spin(map->affine, map->spin * node_value(spin, values));
    }
    if (def->own.size > 0)
        placement_move(&spec->geometry.system, def->own, def->placed);
    return check_maps(spec, error);
}

static bool blend_passage(Passage passage, const double *values, Genome *genome, Error *error) {
    if (!passage.to)
        return system_evaluate_genome(passage.from, values, genome, error);
    Genome start = {0}, end = {0};
    const GenomeMix mix = {2, {&start, &end}, {1 - passage.amount, passage.amount}};
    const bool ok = system_evaluate_genome(passage.from, values, &start, error) &&
                    system_evaluate_genome(passage.to, values, &end, error) &&
                    genome_blend(&mix, genome, error);
    genome_release(&start);
    genome_release(&end);
    return ok;
}

// A film that is given another length than the file's is stretched to it.
static bool evaluate_animation(const SystemDef *def, const double *values, Genome *genome,
                               Error *error) {
    const Animation *animation = &def->animation;
    const double first = animation->keys[0]->entry->flame->time;
    const double last = animation->keys[animation->count - 1]->entry->flame->time;
    const double span = fmax(floor(last - first), 1);
    const double time = node_get(def->section, "time")
                            ? fmin(fmax(node_number(def->section, "time", values), first), last)
                            : first + values[VARIABLE_FRAME] * span / def->video->frames;
    if (!animation_evaluate(animation, time, genome, error))
        return false;
    if (def->video->has_temporal_filter)
        animation_expose(animation, time, span / def->video->frames, &genome->tone);
    return true;
}

static bool evaluate_written(const SystemDef *def, const double *values, Flame *flame,
                             Error *error) {
    if (def->kind == DEF_MAPS)
        return xforms_fill(flame, def->section, &def->graph, values, error);
    GeometrySpec spec = {0};
    const bool ok = evaluate_plain(def, values, false, &spec, error) &&
                    flame_of_system(flame, &spec.geometry.system, error);
    geometry_release(&spec.geometry);
    return ok;
}

static bool evaluate_unspun(const SystemDef *def, const double *values, Genome *genome,
                            Error *error) {
    if (def->parts)
        return blend_passage(passage_of(def, values), values, genome, error);
    if (def->kind == DEF_ANIMATION)
        return evaluate_animation(def, values, genome, error);
    if (!def->flame)
        return genome_copy(genome, &def->imports->common, error) &&
               evaluate_written(def, values, &genome->flame, error);
    if (!genome_copy(genome, &def->flame->genome, error))
        return false;
    // `show` counts the maps of the entry's system.
    const System *graph = &def->graph;
    for (int i = 0; node_get(def->section, "show") && i < graph->map_count; i++)
        if (graph->maps[i].label < genome->flame.count)
            genome->flame.xforms[graph->maps[i].label].opacity =
                system_group_has(graph, graph->shown, i);
    return true;
}

// Of an affine flame. Only translations change, so that its maps still blend as they did.
static void move_flame(Flame *flame, Affine move) {
    for (int i = 0; i < flame->count + flame->final_count; i++) {
        Affine *affine = &flame->xforms[i].affine, *post = &flame->xforms[i].post;
        affine->e = move.a * affine->e - (affine->a * move.e + affine->b * move.f);
        affine->f = move.a * affine->f - (affine->c * move.e + affine->d * move.f);
        post->e = move.a * post->e + move.e;
        post->f = move.a * post->f + move.f;
    }
}

bool system_evaluate_genome(const SystemDef *def, const double *values, Genome *genome,
                            Error *error) {
    if (!evaluate_unspun(def, values, genome, error))
        return false;
    const Node *spin = node_get(def->section, "spin");
    for (int i = 0; spin && i < genome->flame.count; i++) {
        Xform *xform = &genome->flame.xforms[i];
        xform->affine = affine_spin(xform->affine, xform->spin * node_value(spin, values));
    }
    if (def->own.size > 0)
        move_flame(&genome->flame, placement_map(def->own, def->placed));
    return true;
}
