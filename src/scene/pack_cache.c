#include "scene/pack_cache.h"

#include <string.h>

#include "base/memory.h"
#include "base/text/text.h"

static void pack_destroy(Pack *pack) {
    collection_destroy(pack->collection);
    buffer_release(&pack->text);
    free(pack);
}

const Pack *pack_cache_get(PackCache *cache, const char *path, const char *text, bool as_flam3,
                           Error *error) {
    for (const Pack *known = cache->first; known; known = known->next)
        if (strcmp(known->collection->path, path) == 0 && known->collection->as_flam3 == as_flam3)
            return known;
    Pack *pack = memory_alloc(1, sizeof *pack, error);
    if (!pack)
        return NULL;
    if (text ? text_decode(text, strlen(text), path, &pack->text, error)
             : text_read(path, &pack->text, error))
        pack->collection = collection_parse(buffer_text(&pack->text), path, as_flam3, error);
    if (!pack->collection) {
        pack_destroy(pack);
        return NULL;
    }
    pack->next = cache->first;
    return cache->first = pack;
}

void pack_cache_release(PackCache *cache) {
    while (cache->first) {
        Pack *pack = cache->first;
        cache->first = pack->next;
        pack_destroy(pack);
    }
}
