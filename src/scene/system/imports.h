// What a scene takes from the entries that it imports.
#ifndef SCENE_SYSTEM_IMPORTS_H
#define SCENE_SYSTEM_IMPORTS_H

#include "scene/parse/files.h"

// A flame as the scene has it. It borrows from its entry, from the arena and from other flames.
typedef struct ImportedFlame {
    const Entry *entry;
    Genome genome;
    struct ImportedFlame *next;
} ImportedFlame;

typedef struct {
    Arena *arena;
    FileSet *files;
    Buffer *notes;           // gains their warnings
    bool plays_file;         // whether a file of flames with times plays, though no `time` is given
    const Entry *first;      // or NULL, if there are none
    const Gradient *palette; // that of the first to have one; or NULL
    ImportedFlame *flames, *last_flame;
    Genome common; // has no xforms. Its camera, tone and colours stand in where a system has none
} Imports;

// Fails if the entry cannot be drawn. `*flame` is NULL if it is of another format.
bool imports_add(Imports *imports, const Entry *entry, const ImportedFlame **flame, Error *error);

// Once all have been added, and it is known that a density is drawn.
bool imports_complete_flames(Imports *imports, bool needs_palette, Error *error);

// Likewise for any other field: says what of the flames it does not honour.
void imports_note_unused(const Imports *imports);

#endif
