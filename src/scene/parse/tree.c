#include "scene/parse/tree.h"

#include <string.h>

#include "base/file.h"
#include "scene/parse/check.h"
#include "scene/parse/document.h"
#include "scene/parse/keys.h"
#include "scene/parse/override.h"

static Node *wrap_collection(Arena *arena, const char *path, Error *error) {
    const Location location = {.file = path};
    Node *root = node_create(arena, NODE_MAPPING, location, error);
    Node *system = root ? node_add(arena, root, "system", "", location, error) : NULL;
    if (!system)
        return NULL;
    system->kind = NODE_MAPPING;
    return node_add(arena, system, "file", path_base(path), location, error) ? root : NULL;
}

static bool choose_entry(Arena *arena, const Node *root, const char *name, Error *error) {
    const Location location = {.file = "--entry"};
    Node *system = node_get(root, "system");
    if (!node_get(system, "file"))
        return error_at(error, location,
                        "it is for an .ifs or .flame file, or a scene with system.file");
    node_replace(system, node_get(system, "entry"), NULL);
    const char *text = arena_text(arena, name, strlen(name), error);
    Node *entry = text ? node_add(arena, system, "entry", text, location, error) : NULL;
    if (entry)
        entry->plain = false;
    return entry != NULL;
}

// `beat` is a parameter that the tempo brings, unless the scene has one of its own.
static bool add_beat(Arena *arena, Node *root, Error *error) {
    const Node *bpm = node_get(node_get(root, "video"), "bpm");
    Node *params = node_get(root, "params");
    if (!bpm || node_get(params, "beat"))
        return true;
    const Path formula = path_format("seconds*%.17g/60", bpm->number);
    const char *text = arena_text(arena, formula.text, strlen(formula.text), error);
    Node *beat = text ? node_add(arena, params, "beat", text, bpm->location, error) : NULL;
    if (beat) {
        beat->rule = params->rule->values;
        beat->is_default = true;
    }
    return beat;
}

Node *tree_load(Arena *arena, FileSet *files, const SceneSource *source, Error *error) {
    const OpenFile *file = files_start(files, source, error);
    if (!file)
        return NULL;
    Node *root =
        collection_recognises(file->path)
            ? wrap_collection(arena, file->path, error)
            : document_parse(arena, buffer_text(&file->text), (Location){file->path, 1, 1}, error);
    bool ok = root && (!source->entry || choose_entry(arena, root, source->entry, error));
    for (int i = 0; ok && i < source->override_count; i++)
        ok = override_apply(arena, root, source->overrides[i], error);
    return ok && check_scene(arena, root, error) && add_beat(arena, root, error) ? root : NULL;
}
