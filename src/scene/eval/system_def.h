// The `system` section: maps, a generator, an entry, a Julia set, or a morph or tour of several.
#ifndef SCENE_EVAL_SYSTEM_DEF_H
#define SCENE_EVAL_SYSTEM_DEF_H

#include "scene/geometry_spec.h"
#include "scene/parse/files.h"

typedef struct SystemDef SystemDef;

// What a scene takes from the entries that it imports.
typedef struct {
    Arena *arena;
    FileSet *files;
    Buffer *notes;           // gains their warnings
    const Entry *first;      // or NULL, if there are none
    const Gradient *palette; // that of the first to have one; or NULL
} Imports;

// `system` has been checked; it, the arena and the files must outlive the result.
SystemDef *system_def_create(const Node *system, bool loop, Imports *imports, Error *error);
void system_def_release(SystemDef *def);

// Whether it changes with time even where its numbers do not.
bool system_def_varies(const SystemDef *def);

// Fills in the spec's geometry, which starts empty, and its locations, from a frame's values.
// Release the geometry whether or not this succeeds. `learn` is as for morph_blend().
bool system_def_evaluate(const SystemDef *def, const double *values, bool learn, GeometrySpec *spec,
                         Error *error);

#endif
