#include "scene/idle_keys.h"

#include <libavutil/avstring.h>
#include <stdio.h>
#include <string.h>

#include "scene/parse/keys.h"

#define ALL_KEYS NULL

// `keys` are set apart by commas. Of many maps with the same idle key, only the first is named.
static void note(Buffer *notes, const Node *section, const char *keys, const char *reason) {
    for (const Node *key = section ? section->first : NULL; key; key = key->next) {
        const char *fallback = key->rule->fallback;
        if (key->is_default || (keys && !av_match_name(key->key, keys)) ||
            (fallback && strcmp(key->text, fallback) == 0))
            continue;
        char line[256];
        snprintf(line, sizeof line, "%s.%s has no effect %s", section->key, key->key, reason);
        if (!strstr(buffer_text(notes), line))
            buffer_note(notes, key->key_location, "%s", line);
    }
}

static bool is_zero(const Node *section, const char *key) {
    const Node *node = node_get(section, key);
    return node && node->number == 0;
}

static bool is_set(const Node *section, const char *key) {
    return node_get(section, key)->word < 0;
}

static void note_field(const FractalDef *def, Buffer *notes) {
    const Node *escape = node_get(def->root, "escape"), *color = def->look.color,
               *density = node_get(def->root, "density");
    const FieldKind field = def->look.field;
    char here[64];
    snprintf(here, sizeof here, "with the field `%s`",
             rule_find(color->rule, "field")->words[field]);
    if (field == FIELD_DENSITY) {
        note(notes, escape, ALL_KEYS, here);
        note(notes, color, "attractor,antialias", here);
    } else {
        note(notes, density, ALL_KEYS, here);
    }
    // A shader can read the depth.
    if (field == FIELD_DISTANCE)
        note(notes, escape,
             def->look.fixed.shader_text ? "passes" : "passes,steps,precision,radius,center", here);
    else
        note(notes, color, "halo", here);
    if (field != FIELD_INDEX)
        note(notes, color, "address", here);
    if (field == FIELD_DISTANCE && node_get(color, "attractor") && node_get(color, "background"))
        note(notes, color, "halo", "when both attractor and background are given");
    if (field == FIELD_DENSITY && is_zero(density, "estimator_radius"))
        note(notes, density, "estimator_minimum,estimator_curve", "when estimator_radius is 0");
    if (def->system->kind == DEF_JULIA)
        note(notes, escape, "thickness,steps", "on a Julia set");
}

static void note_view(const FractalDef *def, Buffer *notes) {
    const Node *view = node_get(def->root, "view"), *escape = node_get(def->root, "escape");
    const bool fits_disc =
        def->look.field < FIELD_DISTANCE && !(is_set(escape, "radius") && is_set(escape, "center"));
    if (def->has_genome && def->imports.common.camera.scale > 0)
        note(notes, view, "fit", "on a flame that has a camera");
    else if (def->has_genome && !def->system->is_affine)
        note(notes, view, "fit", "on a flame that is not linear");
    else if (is_set(view, "center") && is_set(view, "width") && !fits_disc)
        note(notes, view, "fit", "when center and width are given");
    else if (!fractal_def_is_animated(def))
        note(notes, view, "fit", "when nothing moves");
}

static bool mentions(const Node *node, const char *name) {
    bool found = node->slot && strstr(node->text, name);
    for (const Node *child = node->first; child && !found; child = child->next)
        found = mentions(child, name);
    return found;
}

static void note_time(const FractalDef *def, Buffer *notes) {
    const Node *video = node_get(def->root, "video"), *params = node_get(def->root, "params");
    const Node *bpm = node_get(video, "bpm"), *beat = node_get(params, "beat");
    const char *shader = def->look.fixed.shader_text;
    if (!shader && !evaluator_varies(def->evaluator) && !system_def_varies(def->system))
        note(notes, video, "shutter", "when nothing moves");
    if (bpm && !beat->is_default)
        note(notes, video, "bpm", "when a parameter is called beat");
    else if (bpm && !mentions(def->root, "beat") && !(shader && strstr(shader, "beat")))
        note(notes, video, "bpm", "when nothing uses `beat`");
    for (const Node *param = params->first; param; param = param->next)
        if (node_get(param, "keys") && node_get(param, "keys")->count == 1)
            note(notes, param, "ease", "with a single key");
}

static void note_map(const FractalDef *def, const Node *map, bool spins, Buffer *notes) {
    if (def->look.field != FIELD_DENSITY)
        note(notes, map, "color,color_speed", "outside a density");
    else if (!def->system->parts && is_zero(map, "color_speed") &&
             !node_is_given(map, "color_speed"))
        note(notes, map, "color", "without a color_speed");
    if (!spins)
        note(notes, map, "animate", "without `spin`");
}

static void note_system(const FractalDef *def, const SystemDef *system, bool spins, Buffer *notes) {
    const Node *maps = node_get(system->section, "maps"),
               *final = node_get(system->section, "final");
    spins = spins || node_get(system->section, "spin");
    for (const Node *map = maps ? maps->first : NULL; map; map = map->next)
        note_map(def, map, spins, notes);
    if (final && final->kind == NODE_MAPPING)
        note_map(def, final, spins, notes);
    for (const Node *map = final && final->kind == NODE_LIST ? final->first : NULL; map;
         map = map->next)
        note_map(def, map, spins, notes);
    if (!system->parts)
        return;
    bool names_entry = false;
    for (int i = 0; i < system->part_count; i++) {
        names_entry |= !system->parts[i].section;
        note_system(def, &system->parts[i], spins, notes);
    }
    if (!names_entry)
        note(notes, system->node, "file", "when no system is the name of an entry");
    if (!system->traits.is_imported && !system->is_flame)
        note(notes, system->node, "align", "when no system is imported");
    if (system->kind == DEF_TOUR && def->video->loop &&
        node_get(system->node, "ease")->word == EASE_STEP)
        note(notes, system->node, "hold", "in a loop of cuts");
}

void idle_keys_note(const FractalDef *def, Buffer *notes) {
    note_field(def, notes);
    note_view(def, notes);
    note_time(def, notes);
    note_system(def, def->system, false, notes);
}
