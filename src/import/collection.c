#include "import/collection.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "import/reader.h"

enum { FRACTINT_NAME_LENGTH = 18, SUGGESTIONS = 3 };

typedef struct {
    const char *extension;
    bool (*read)(Scan text, Collection *collection, Error *error);
} Format;

static const Format formats[] = {
    {".ifs", fractint_read},
    {".flame", flame_read},
    {".flam3", flame_read},
};

static const Format *format_of(const char *path) {
    const char *extension = strrchr(path, '.');
    for (int i = 0; extension && i < COUNT_OF(formats); i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

bool collection_recognises(const char *path) {
    return format_of(path) != NULL;
}

static int compare_by_name(const void *left, const void *right, void *entries) {
    const int i = *(const int *)left, j = *(const int *)right;
    const int order = strcasecmp(((Entry *)entries)[i].name, ((Entry *)entries)[j].name);
    return order ? order : i - j;
}

// `order` sorts the entries by name.
static bool has_name(const Collection *collection, const int *order, const char *name) {
    for (int low = 0, high = collection->count; low < high;) {
        const int middle = (low + high) / 2;
        const int side = strcasecmp(name, collection->entries[order[middle]].name);
        if (side == 0)
            return true;
        if (side < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return false;
}

// A repeat passes over any number with which it would take another entry's own name.
static bool assign_keys(Collection *collection, Error *error) {
    int *order = memory_alloc((size_t)collection->count, sizeof *order, error);
    if (!order)
        return false;
    for (int i = 0; i < collection->count; i++)
        order[i] = i;
    qsort_r(order, (size_t)collection->count, sizeof *order, compare_by_name, collection->entries);
    bool ok = true;
    for (int i = 0, repeat = 0; ok && i < collection->count; i++) {
        Entry *entry = &collection->entries[order[i]];
        const bool same =
            i > 0 && strcasecmp(entry->name, collection->entries[order[i - 1]].name) == 0;
        repeat = same ? repeat : 1;
        Buffer key = {0};
        buffer_printf(&key, "%s", entry->name);
        while (same && !key.failed && has_name(collection, order, key.data)) {
            key.length = 0;
            buffer_printf(&key, "%s#%d", entry->name, ++repeat);
        }
        entry->key = key.data;
        ok = buffer_check(&key, error);
    }
    free(order);
    return ok;
}

Collection *collection_parse(const char *text, const char *path, Error *error) {
    const Format *format = format_of(path);
    if (!format) {
        error_set(error, STATUS_BAD_INPUT, (Location){.file = path},
                  "this is not a collection: its name must end in .ifs, .flame or .flam3");
        return NULL;
    }
    Collection *collection = memory_alloc(1, sizeof *collection, error);
    if (!collection)
        return NULL;
    collection->path = memory_copy_text(path, error);
    if (collection->path && format->read(scan_start(text, collection->path), collection, error) &&
        assign_keys(collection, error))
        return collection;
    collection_destroy(collection);
    return NULL;
}

void collection_destroy(Collection *collection) {
    if (!collection)
        return;
    for (int i = 0; i < collection->count; i++) {
        Entry *entry = &collection->entries[i];
        free(entry->name);
        free(entry->key);
        free(entry->error);
        free(entry->warning);
        system_release(&entry->system);
        free(entry->map_places);
        free(entry->space_maps);
        free(entry->palette.colors);
    }
    free(collection->entries);
    free(collection->path);
    free(collection);
}

// Fractint, and so its parameter files, know an entry by the start of its first word.
static bool has_fractint_name(const Entry *entry, const char *name) {
    const size_t word = strcspn(entry->name, " \t("), length = strlen(name);
    return (length == word || (length == FRACTINT_NAME_LENGTH && word > length)) &&
           strncasecmp(entry->name, name, length) == 0;
}

static int remoteness(const Entry *entry, const char *name) {
    const int distance = text_distance(entry->key, name);
    return distance > 2 && strcasestr(entry->key, name) ? 2 : distance;
}

static void suggest_names(const Collection *collection, const char *name, Error *error) {
    struct {
        int distance;
        const char *key;
    } best[SUGGESTIONS + 1];
    int found = 0;
    for (int i = 0; i < collection->count; i++) {
        const int distance = remoteness(&collection->entries[i], name);
        int at = found;
        for (; at > 0 && best[at - 1].distance > distance; at--)
            best[at] = best[at - 1];
        best[at].distance = distance;
        best[at].key = collection->entries[i].key;
        found += found < SUGGESTIONS;
    }
    for (int i = 0; i < found; i++)
        error_append(error, "%s'%.80s'", i ? ", " : "; the nearest: ", best[i].key);
}

const Entry *collection_find(const Collection *collection, const char *name, Error *error) {
    if (!name)
        return &collection->entries[0];
    for (int i = 0; i < collection->count; i++)
        if (strcasecmp(collection->entries[i].key, name) == 0)
            return &collection->entries[i];
    for (int i = 0; i < collection->count; i++)
        if (has_fractint_name(&collection->entries[i], name))
            return &collection->entries[i];
    error_set(error, STATUS_BAD_INPUT, (Location){.file = collection->path},
              "no entry is called '%.80s'", name);
    suggest_names(collection, name, error);
    return NULL;
}
