// Collections that have been read, kept from one scene for the next. Read for each combination of a
// sweep, a pack would cost time by the square of its size.
#ifndef SCENE_PACK_CACHE_H
#define SCENE_PACK_CACHE_H

#include "import/collection.h"

typedef struct Pack {
    Buffer text;
    Collection *collection;
    struct Pack *next;
} Pack;

// Start from {0}.
typedef struct {
    Pack *first;
} PackCache;

// Reads a path only the first time. `text` stands in for the file's contents, unless it is NULL.
const Pack *pack_cache_get(PackCache *cache, const char *path, const char *text, bool as_flam3,
                           Error *error);

void pack_cache_release(PackCache *cache);

#endif
