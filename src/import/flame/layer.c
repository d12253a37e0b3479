// Adds a layer that has been read to its entry: as a flame, and if it is linear as a system too.
#include "base/memory.h"
#include "flame/to_system.h"
#include "import/flame/flame.h"

// Appends a group's members to a list, as they are numbered after `first` other maps.
static int list_members(const System *system, int group, int first, int *members) {
    const Group *listed = &system->groups[group];
    for (int i = 0; i < listed->count; i++)
        members[i] = first + listed->members[i];
    return listed->count;
}

static bool copy_maps(Entry *whole, int first, int first_label, const Entry *part, Error *error) {
    for (int i = 0; i < part->system.map_count; i++) {
        int members[ENTRY_MAP_LIMIT + 1];
        Map *map = &whole->system.maps[first + i];
        *map = part->system.maps[i];
        map->label += first_label;
        map->after = system_group(&whole->system, members,
                                  list_members(&part->system, map->after, first, members), error);
        whole->map_locations[first + i] = part->map_locations[i];
        if (map->after < 0)
            return false;
    }
    return true;
}

// The maps of one layer never follow those of another, and both are shown.
static bool join_layer(Entry *entry, const Entry *layer, Location location, Error *error) {
    Entry below = *entry;
    const int first = below.system.map_count;
    if (first + layer->system.map_count > ENTRY_MAP_LIMIT)
        return error_at(error, location, "the flame has more than the limit of %d xforms",
                        ENTRY_MAP_LIMIT);
    int shown[ENTRY_MAP_LIMIT];
    int count = list_members(&below.system, below.system.shown, 0, shown);
    count += list_members(&layer->system, layer->system.shown, first, shown + count);
    entry->system = (System){0};
    const bool ok = reader_init_system(entry, first + layer->system.map_count, error) &&
                    copy_maps(entry, 0, 0, &below, error) &&
                    copy_maps(entry, first, below.system.maps[first - 1].label + 1, layer, error) &&
                    (entry->system.shown = system_group(&entry->system, shown, count, error)) >= 0;
    system_release(&below.system);
    free(below.map_locations);
    return ok;
}

static void apply_solo(FlameReader *reader) {
    for (int i = 0; reader->solo >= 0 && i < reader->layer.count; i++) {
        double *opacity = &reader->layer.xforms[i].opacity;
        *opacity = i != reader->solo ? 0 : *opacity > 0 ? *opacity : 1;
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
    if (!check_xforms(reader, locations, &is_linear, error))
        return false;
    if (flame->count == 0)
        return flame_copy(flame, &reader->layer, error) &&
               (!is_linear || make_system(flame, locations, entry, error));
    if (!is_linear || entry->system.map_count == 0)
        return refuse_layers(is_linear ? flame : &reader->layer, reader->location, error);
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
