#include "scene/system/system_def.h"

#include "scene/system/maps.h"
#include "scene/system/xforms.h"

static const char *const KINDS[] = {"maps", "generator", "file", "morph", "tour", "julia"};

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
    def->is_flame = def->traits.is_written_flame =
        def->kind == DEF_MAPS && xforms_are_flame(def->section);
    const bool ok = system_init(&def->graph, count, error) &&
                    (!def->is_flame || xforms_check(def->section, &def->is_affine, error));
    def->traits.is_linear = def->is_affine;
    return ok;
}

static void take_traits(SystemDef *def, const Entry *entry) {
    def->traits.is_imported = true;
    def->traits.is_linear &= entry->system.map_count > 0;
    def->is_flame |= entry->flame != NULL;
    def->is_affine &= !entry->flame || flame_is_affine(&entry->flame->genome.flame);
}

static bool read_animation(SystemDef *def, Imports *imports, Error *error) {
    const Node *time = node_get(def->section, "time");
    const Collection *collection = files_collection(imports->files, def->node, error);
    def->kind = DEF_ANIMATION;
    if (!collection || !animation_read(&def->animation, collection, imports,
                                       (time ? time : def->node)->location, error))
        return false;
    for (int i = 0; i < collection->count; i++)
        take_traits(def, &collection->entries[i]);
    return true;
}

static bool read_entry(SystemDef *def, const Node *file, const Node *name, Imports *imports,
                       Error *error) {
    const Entry *entry = files_entry(imports->files, file, name, error);
    if (!entry || !imports_add(imports, entry, &def->flame, error))
        return false;
    take_traits(def, entry);
    def->map_locations = entry->map_locations;
    return entry->system.map_count == 0 || system_copy(&def->graph, &entry->system, error);
}

static SystemDef blank_def(const VideoSettings *video, const Imports *imports) {
    return (SystemDef){
        .video = video, .imports = imports, .traits.is_linear = true, .is_affine = true};
}

static bool read_part(SystemDef *whole, const Node *node, Imports *imports, Error *error) {
    SystemDef *part = &whole->parts[whole->part_count++];
    *part = blank_def(whole->video, imports);
    part->kind = DEF_FILE;
    part->node = node;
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
        if (tour->parts[i].kind != DEF_FILE || !tour->parts[i].graph.maps)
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

static void take_parts_traits(SystemDef *def) {
    for (const SystemDef *part = def->parts; part < def->parts + def->part_count; part++) {
        def->traits.is_imported |= part->traits.is_imported;
        def->traits.is_written_flame |= part->traits.is_written_flame;
        def->traits.is_linear &= part->traits.is_linear;
        def->is_flame |= part->is_flame;
        def->is_affine &= part->is_affine;
    }
}

static bool read_def(SystemDef *def, const Node *system, Imports *imports, Error *error) {
    def->section = system;
    def->kind = DEF_MAPS;
    while (def->kind < DEF_JULIA && !node_get(system, KINDS[def->kind]))
        def->kind++;
    def->node = node_get(system, KINDS[def->kind]);
    const Node *show = node_get(system, "show");
    if (def->kind > DEF_FILE && show)
        return error_at(error, show->key_location,
                        "'show' goes beside 'maps', 'generator' or 'file', not '%s'",
                        KINDS[def->kind]);
    if (def->kind == DEF_JULIA)
        return !node_get(system, "spin") || error_at(error, node_get(system, "spin")->key_location,
                                                     "a Julia set has no maps to spin");
    if (def->kind > DEF_FILE) {
        const bool ok = read_parts(def, imports, error);
        take_parts_traits(def);
        return ok;
    }
    const bool ok = def->kind != DEF_FILE ? read_written(def, imports->arena, error)
                    : imports->plays_file || node_get(system, "time")
                        ? read_animation(def, imports, error)
                        : read_entry(def, def->node, node_get(system, "entry"), imports, error);
    if (ok && !def->graph.maps)
        return !show || error_at(error, show->key_location, "'show' needs one linear entry");
    return ok && maps_connect(&def->graph, node_get(system, "maps"), show, error);
}

SystemDef *system_def_create(const Node *system, const VideoSettings *video, Imports *imports,
                             Error *error) {
    SystemDef *def = arena_alloc(imports->arena, 1, sizeof *def, error);
    if (!def)
        return NULL;
    *def = blank_def(video, imports);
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
    return def->kind == DEF_TOUR || def->kind == DEF_ANIMATION;
}

Location system_def_location(const SystemDef *def) {
    if (def->node->location.line > 0 || !def->traits.is_imported || def->parts)
        return def->node->key_location;
    const ImportedFlame *flame = def->kind == DEF_ANIMATION ? def->animation.keys[0] : def->flame;
    return flame && !def->map_locations ? flame->entry->flame->location : def->map_locations[0];
}
