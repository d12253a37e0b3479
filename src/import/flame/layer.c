// Adds a layer that has been read to its entry: as a flame, and if it is linear as a system too.
#include <string.h>

#include "base/memory.h"
#include "flame/to_system.h"
#include "import/flame/flame.h"

// The group of `whole` that has the `count` members so far, and those of a group of `part`, whose
// maps come after `first` others; -1 on failure.
static int join_group(System *whole, int *members, int count, const System *part, int group,
                      int first, Error *error) {
    for (int i = 0; i < part->groups[group].count; i++)
        members[count++] = first + part->groups[group].members[i];
    return system_group(whole, members, count, error);
}

// The maps of one layer never follow those of another, and both are shown.
static bool join_layer(Entry *entry, const Entry *layer, Location location, Error *error) {
    System *whole = &entry->system;
    const System *part = &layer->system;
    const int first = whole->map_count, total = first + part->map_count;
    if (total > ENTRY_MAP_LIMIT)
        return error_at(error, location, "the flame has more than the limit of %d xforms",
                        ENTRY_MAP_LIMIT);
    if (!memory_reserve(&whole->maps, &(size_t){(size_t)first}, (size_t)total, sizeof(Map),
                        error) ||
        !memory_reserve(&entry->map_locations, &(size_t){(size_t)first}, (size_t)total,
                        sizeof(Location), error))
        return false;
    int members[ENTRY_MAP_LIMIT];
    for (int i = 0; i < part->map_count; i++) {
        entry->map_locations[whole->map_count] = layer->map_locations[i];
        Map *map = &whole->maps[whole->map_count++];
        *map = part->maps[i];
        map->label += whole->maps[first - 1].label + 1;
        if ((map->after = join_group(whole, members, 0, part, map->after, first, error)) < 0)
            return false;
    }
    const Group shown = whole->groups[whole->shown];
    memcpy(members, shown.members, (size_t)shown.count * sizeof *members);
    whole->shown = join_group(whole, members, shown.count, part, part->shown, first, error);
    return whole->shown >= 0;
}

static void apply_solo(FlameReader *reader) {
    for (int i = 0; reader->solo >= 0 && i < reader->layer.count; i++) {
        double *opacity = &reader->layer.xforms[i].opacity;
        *opacity = i != reader->solo ? 0 : *opacity > 0 ? *opacity : 1;
    }
}

// Where nothing may follow an xform, Fractorium goes on to the first, even if that has no weight.
static void mend_dead_ends(Flame *layer) {
    for (int from; (from = flame_find_dead_end(layer)) >= 0;) {
        layer->xforms[0].weight = fmax(layer->xforms[0].weight, 1e-20);
        layer->factors[layer->xforms[from].xaos.first] = 1;
    }
}

static void tint_from_palette(FlameReader *reader, const Color *palette) {
    for (int i = 0; palette && i < reader->layer.count + reader->layer.final_count; i++) {
        Xform *xform = &reader->layer.xforms[i];
        if (reader->sources[i].targets_palette)
            xform_set_tint(xform, palette[lroundf(color_level(xform->color) * (GENOME_COLORS - 1))],
                           color_level(xform->color_speed));
    }
}

// What an xform that is never picked asks for does not matter.
static bool check_xforms(FlameReader *reader, FlameLocations locations, bool *is_linear,
                         Error *error) {
    const Flame *layer = &reader->layer;
    bool is_live[FLAME_XFORMS_MAX];
    if (!flame_find_live(layer, locations, is_live, error))
        return false;
    *is_linear = true;
    for (int i = 0; i < layer->count + layer->final_count; i++) {
        const XformSource *source = &reader->sources[i];
        if (i < layer->count && !is_live[i])
            continue;
        if (source->unknown[0])
            return error_at(error, source->location, "the variation '%s' is not supported",
                            source->unknown);
        if (layer->xforms[i].variations.count == 0)
            reader_note(
                &reader->notes, source->location,
                "an xform has no variation, such as linear=\"1\", so it draws a single point");
        *is_linear &= !flame_find_nonlinear(layer, &layer->xforms[i]);
    }
    if (reader->gives_depth && reader->reads_depth)
        reader_note(&reader->notes, reader->location,
                    "variations with depth are drawn as if every point lay in the plane");
    return true;
}

static bool make_system(const Flame *layer, FlameLocations locations, Entry *entry, Error *error) {
    System *system = &entry->system;
    if (!flame_to_system(layer, locations, system, error) ||
        !(entry->map_locations = memory_alloc((size_t)system->map_count, sizeof(Location), error)))
        return false;
    for (int i = 0; i < system->map_count; i++)
        entry->map_locations[i] = locations.xforms[system->maps[i].label];
    return true;
}

// Several layers make one flame only by way of their system.
static bool add_further(const FlameReader *reader, FlameLocations locations, Entry *entry,
                        Error *error) {
    Entry layer = {0};
    Flame *flame = &entry->flame->genome.flame;
    flame_release(flame);
    free(entry->flame->locations);
    entry->flame->locations = NULL;
    const bool ok = make_system(&reader->layer, locations, &layer, error) &&
                    join_layer(entry, &layer, reader->location, error) &&
                    flame_of_system(flame, &entry->system, error);
    system_release(&layer.system);
    free(layer.map_locations);
    return ok;
}

static bool refuse_layers(const Flame *nonlinear, Location location, Error *error) {
    char name[VARIATION_NAME_SIZE] = "";
    for (int i = 0; !*name && i < nonlinear->variation_count; i++)
        if (!variation_is_linear(&nonlinear->variations[i]))
            variation_name(&nonlinear->variations[i], name);
    return error_at(error, location,
                    "a second <layer> is supported only if all are linear, and '%s' is not", name);
}

static bool add_layer(FlameReader *reader, const Location *places, Entry *entry, Error *error) {
    const FlameLocations locations = {reader->location, places};
    Flame *flame = &entry->flame->genome.flame;
    bool is_linear;
    apply_solo(reader);
    tint_from_palette(reader, entry->flame->genome.palette);
    if (reader->writer == WRITER_FRACTORIUM)
        mend_dead_ends(&reader->layer);
    if (!check_xforms(reader, locations, &is_linear, error))
        return false;
    if (flame->count == 0)
        return flame_copy(flame, &reader->layer, error) &&
               (!is_linear || make_system(flame, locations, entry, error));
    if (!is_linear || entry->system.map_count == 0)
        return refuse_layers(is_linear ? flame : &reader->layer, reader->location, error);
    if (flame_has_tints(flame) || flame_has_tints(&reader->layer))
        reader_note(&reader->notes, reader->location,
                    "target colours are ignored in a flame of several layers");
    return add_further(reader, locations, entry, error);
}

bool flame_take_layer(FlameReader *reader, Entry *entry, Error *error) {
    const int total = reader->layer.count + reader->layer.final_count;
    const bool is_first = entry->flame->genome.flame.count == 0;
    Location *places = memory_alloc((size_t)total, sizeof *places, error);
    for (int i = 0; places && i < total; i++)
        places[i] = reader->sources[i].location;
    const bool ok = places && add_layer(reader, places, entry, error);
    if (ok && is_first)
        entry->flame->locations = places;
    else
        free(places);
    return ok;
}
