// The systems in a file of another program: Fractint's .ifs, or flam3's .flame.
#ifndef IMPORT_COLLECTION_H
#define IMPORT_COLLECTION_H

#include "ifs/space.h"
#include "ifs/system.h"
#include "import/gradient.h"

typedef struct {
    char *name;
    int line;
    int map_count;
    char *error;          // why it cannot be rendered, with its place; or NULL
    char *warning;        // what it asks for that is not honoured; or NULL
    System system;        // y points up. Empty if `error` is set
    Place *map_places;    // one per map of `system`
    SpaceMap *space_maps; // `map_count` of them for a well-formed 3D entry; or NULL
    Gradient palette;     // its own colours; or empty
} Entry;

typedef struct {
    char *path;
    int count;
    Entry *entries;
} Collection;

// Whether the extension, in any letter case, is that of a collection.
bool collection_recognises(const char *path);

// Takes text from text_read(); `path` picks the format. A faulty entry does not fail the call.
Collection *collection_parse(const char *text, const char *path, Error *error);
void collection_destroy(Collection *collection);

// Matches in any letter case; NULL means the first. A wrong name is told the nearest ones.
const Entry *collection_find(const Collection *collection, const char *name, Error *error);

#endif
