#include "scene/system/field_choice.h"

#include <string.h>

#include "base/memory.h"

static const Node *named_field(const Node *root) {
    const Node *field = node_get(node_get(root, "color"), "field");
    return field && strcmp(field->text, "auto") != 0 ? field : NULL;
}

bool field_is_auto(const Node *root, const SceneSource *source) {
    return !named_field(root) &&
           (node_get(node_get(root, "color"), "field") || collection_recognises(source->path));
}

static bool gives_any(const Node *section) {
    for (const Node *key = section ? section->first : NULL; key; key = key->next)
        if (!key->is_default)
            return true;
    return false;
}

// An optional section that is `false` stays a scalar.
static const Node *find_relief(const Node *root) {
    const Node *relief = node_get(root, "relief");
    return relief && relief->kind == NODE_MAPPING ? relief : NULL;
}

static bool is_julia(const Node *root) {
    return node_get(node_get(root, "system"), "julia");
}

static bool has_other_keys(const Node *root) {
    static const char *const keys[] = {"halo", "antialias", "attractor", "address", "shader"};
    for (int i = 0; i < COUNT_OF(keys); i++)
        if (node_is_given(node_get(root, "color"), keys[i]))
            return true;
    return find_relief(root) || gives_any(node_get(root, "escape"));
}

static FieldKind choose(const Node *root, const SceneSource *source, SystemTraits traits) {
    if (named_field(root))
        return (FieldKind)named_field(root)->word;
    if (!traits.is_linear)
        return FIELD_DENSITY;
    const Node *density = node_get(root, "density");
    // The scene that `new` writes has a tone, which does not outweigh what the call asks for.
    if (density && (!field_is_auto(root, source) || density->location.line == 0))
        return FIELD_DENSITY;
    if (field_is_auto(root, source) && !is_julia(root))
        return source->prefers_distance || has_other_keys(root) ? FIELD_DISTANCE : FIELD_DENSITY;
    return traits.is_written_flame ? FIELD_DENSITY
           : traits.is_imported    ? FIELD_DISTANCE
                                   : FIELD_ESCAPE;
}

// A system that is not linear is refused later, by the name of a variation.
static bool check(const Node *root, FieldKind field, Error *error) {
    const Node *color = node_get(root, "color"), *named = named_field(root);
    const Node *shader = node_get(color, "shader"), *relief = find_relief(root);
    const Location location = (named ? named : node_get(root, "system"))->location;
    if (field > FIELD_LEVELS && is_julia(root))
        return error_at(error, location, "a Julia set has only the fields escape and levels");
    if (field != FIELD_DENSITY)
        return true;
    return !(shader || relief) ||
           error_at(error, (shader ? shader : relief)->location, "a density cannot have %s",
                    shader ? "a shader" : "relief");
}

bool field_is_possible(const Node *root, SystemTraits traits, FieldKind field) {
    Error ignored;
    return (traits.is_linear || field == FIELD_DENSITY) && check(root, field, &ignored);
}

bool field_choose(const Node *root, const SceneSource *source, SystemTraits traits,
                  FieldKind *field, Error *error) {
    *field = choose(root, source, traits);
    return check(root, *field, error);
}
