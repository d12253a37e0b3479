// What the readers of src/import promise for any text at all. Each check returns the promise that
// was broken, or NULL. The fuzzers and the property tests share them.
#ifndef FUZZ_IMPORT_PROMISES_H
#define FUZZ_IMPORT_PROMISES_H

#include <stdlib.h>
#include <string.h>

#include "flame/blend.h"
#include "import/collection.h"

static inline const char *check_refusal(const Error *error, const char *name) {
    if (error->status != STATUS_BAD_INPUT)
        return "a refusal is bad input";
    return strncmp(error->message, name, strlen(name)) == 0 ? NULL : "a refusal names its file";
}

static inline const char *check_colors(const Gradient *gradient) {
    for (int i = 0; i < gradient->count; i++) {
        const Color c = gradient->colors[i];
        const float parts[] = {c.red, c.green, c.blue, c.alpha};
        for (int k = 0; k < 4; k++)
            if (!(parts[k] >= 0 && parts[k] <= 1))
                return "colours lie from 0 to 1";
    }
    return NULL;
}

static inline const char *check_groups(const System *system) {
    if (system->shown < 0 || system->shown >= system->group_count)
        return "a group is shown";
    for (int g = 0; g < system->group_count; g++) {
        const Group *group = &system->groups[g];
        if (group->count == 0)
            return "no group is empty";
        for (int i = 0; i < group->count; i++)
            if (group->members[i] >= system->map_count ||
                group->members[i] <= (i ? group->members[i - 1] : -1))
                return "a group holds maps in rising order";
    }
    return NULL;
}

static inline const char *check_genome(const Genome *genome) {
    const Flame *flame = &genome->flame;
    if (flame->count == 0)
        return "a flame has an xform";
    for (const Xform *xform = flame->xforms;
         xform < flame->xforms + flame->count + flame->final_count; xform++)
        if (xform->variations.first + xform->variations.count > flame->variation_count ||
            xform->variations.count > XFORM_VARIATIONS_MAX ||
            xform->xaos.first + xform->xaos.count > flame->factor_count || !(xform->weight >= 0))
            return "an xform's variations and factors are its flame's";
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        if (tone_get(&genome->tone, setting) < setting->least ||
            tone_get(&genome->tone, setting) > setting->most)
            return "a tone is within its limits";
    return check_colors(&(Gradient){genome->palette ? GENOME_COLORS : 0, genome->palette, false});
}

static inline const char *check_blend(const Entry *from, const Entry *to) {
    if (from->error || to->error || !from->flame)
        return NULL;
    Genome other = to->flame->genome, blend;
    other.palette = from->flame->genome.palette;
    Error error;
    const GenomeMix mix = {2, {&from->flame->genome, &other}, {0.7, 0.3}};
    const char *broken = genome_blend(&mix, &blend, &error) ? check_genome(&blend) : NULL;
    genome_release(&blend);
    return broken;
}

static inline const char *check_entry(const Entry *entry) {
    const System *system = &entry->system;
    if (!entry->name[0] || entry->line < 1)
        return "an entry has a name and a line";
    if (entry->error)
        return system->map_count == 0 ? NULL : "an entry with an error has no maps";
    if (entry->flame && (check_genome(&entry->flame->genome) || system->map_count == 0))
        return check_genome(&entry->flame->genome);
    if (system->map_count == 0)
        return "an entry has maps, a flame or an error";
    for (int i = 0; i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        const Affine m = map->affine;
        const double numbers[] = {m.a, m.b, m.c, m.d, m.e, m.f, map->weight};
        for (int k = 0; k < 7; k++)
            if (!isfinite(numbers[k]))
                return "numbers are finite";
        if (map->weight <= 0 || map->after < 0 || map->after >= system->group_count)
            return "every map can be picked";
        if (entry->map_locations[i].line < entry->line)
            return "a map lies within its entry";
    }
    const char *broken = check_groups(system);
    return broken ? broken : check_colors(&entry->palette);
}

static inline const char *check_collection(const char *text, const char *name) {
    Error error;
    Collection *collection = collection_parse(text, name, false, &error);
    if (!collection)
        return check_refusal(&error, name);
    const char *broken = collection->count > 0 ? NULL : "a collection has an entry";
    for (int i = 0; !broken && i < collection->count; i++)
        broken = check_entry(&collection->entries[i]);
    if (!broken)
        broken = check_blend(collection->entries, &collection->entries[collection->count - 1]);
    if (!broken) {
        const Entry *last = &collection->entries[collection->count - 1];
        if (collection_find(collection, last->key, &error) != last)
            broken = "a key finds its entry";
        else if (!collection_find(collection, "{none}", &error))
            broken = check_refusal(&error, name);
    }
    collection_destroy(collection);
    return broken;
}

static inline const char *check_gradient(const char *text, const char *name) {
    Error error;
    Gradient gradient;
    if (!(strstr(name, ".ggr") ? gradient_parse_ggr : gradient_parse_map)(text, name, &gradient,
                                                                          &error))
        return check_refusal(&error, name);
    const char *broken = gradient.count > 1 ? check_colors(&gradient) : "a gradient has colours";
    free(gradient.colors);
    return broken;
}

#endif
