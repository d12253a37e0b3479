#include "import/collection.h"

#include <libavutil/avstring.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/digits.h"
#include "base/text/text.h"
#include "import/reader.h"

enum { FRACTINT_NAME_LENGTH = 18, SUGGESTIONS = 3 };

typedef struct {
    const char *extension;
    bool (*read)(Scan text, Collection *collection, Error *error);
    const char *opening, *closing;     // of a whole file
    const char *comment, *comment_end; // of a line
} CollectionFormat;

#define FLAMES flame_read, "<flames>\n", "</flames>\n", "<!--", " -->"

static const CollectionFormat formats[] = {
    {".ifs", fractint_read, "", "", ";", ""},
    {".flame", FLAMES},
    {".flam3", FLAMES},
    {".xml", FLAMES},
};

// A key such as entry-7 or fern#2 comes of an entry's place in its file. An excerpt starts with a
// comment for each such entry, which gives the key, or just its #2.
#define KEY_COMMENT " escapement: entry %d is "

static const CollectionFormat *format_of(const char *path) {
    const char *extension = strrchr(path, '.');
    for (int i = 0; extension && i < COUNT_OF(formats); i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

bool collection_recognises(const char *path) {
    return format_of(path) != NULL;
}

static int compare_with_name(const void *name, const void *entry) {
    return strcasecmp(name, (*(Entry *const *)entry)->name);
}

// By name, and then in the file's order.
static int compare_entries(const void *left, const void *right) {
    const Entry *p = *(Entry *const *)left, *q = *(Entry *const *)right;
    const int order = strcasecmp(p->name, q->name);
    return order ? order : (int)(p - q);
}

// A repeat passes over any number with which it would take another entry's own name.
static bool assign_keys(Collection *collection, Error *error) {
    const size_t count = (size_t)collection->count;
    Entry **sorted = collection->by_key = memory_alloc(count, sizeof(Entry *), error);
    if (!sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        sorted[i] = &collection->entries[i];
    qsort(sorted, count, sizeof(Entry *), compare_entries);
    bool ok = true;
    for (int i = 0, repeat = 0; ok && i < collection->count; i++) {
        Entry *entry = sorted[i];
        const bool same = i > 0 && strcasecmp(entry->name, sorted[i - 1]->name) == 0;
        repeat = same ? repeat : 1;
        Buffer key = {0};
        buffer_printf(&key, "%s", entry->name);
        while (same && !key.failed &&
               bsearch(key.data, sorted, count, sizeof(Entry *), compare_with_name)) {
            key.length = 0;
            buffer_printf(&key, "%s#%d", entry->name, ++repeat);
        }
        entry->key = key.data;
        ok = buffer_check(&key, error);
    }
    return ok;
}

static bool restore_key(Entry *entry, Scan word, Error *error) {
    Buffer key = {0};
    buffer_printf(&key, "%s%.*s", *word.at == '#' ? entry->name : "", (int)(word.end - word.at),
                  word.at);
    free(entry->key);
    entry->key = key.data;
    if (!buffer_check(&key, error) || *word.at == '#')
        return !key.failed;
    free(entry->name);
    entry->name = strndup(key.data, strcspn(key.data, "#"));
    return entry->name || error_failed(error, "out of memory");
}

static bool restore_keys(Collection *collection, const CollectionFormat *format, Scan text,
                         Error *error) {
    for (int i = 0; i < collection->count; i++) {
        char comment[64];
        snprintf(comment, sizeof comment, "%s" KEY_COMMENT, format->comment, i + 1);
        if (!scan_accept(&text, comment))
            continue;
        const Scan word = scan_until(&text, SCAN_SPACE);
        scan_line(&text);
        if (!scan_done(&word) && !restore_key(&collection->entries[i], word, error))
            return false;
    }
    return true;
}

static int compare_with_key(const void *key, const void *entry) {
    return strcasecmp(key, (*(Entry *const *)entry)->key);
}

static int compare_keys(const void *left, const void *right) {
    return compare_with_key((*(Entry *const *)left)->key, right);
}

Collection *collection_parse(const char *text, const char *path, bool as_flam3, Error *error) {
    const CollectionFormat *format = format_of(path);
    if (!format) {
        error_set(error, STATUS_BAD_INPUT, (Location){.file = path},
                  "this is not a collection: its name must end in .ifs, .flame, .flam3 or .xml");
        return NULL;
    }
    Collection *collection = memory_alloc(1, sizeof *collection, error);
    if (!collection)
        return NULL;
    collection->as_flam3 = as_flam3;
    collection->path = memory_copy_text(path, error);
    const Scan all = scan_start(text, collection->path);
    if (collection->path && format->read(all, collection, error) &&
        assign_keys(collection, error) && restore_keys(collection, format, all, error)) {
        qsort(collection->by_key, (size_t)collection->count, sizeof(Entry *), compare_keys);
        return collection;
    }
    collection_destroy(collection);
    return NULL;
}

void collection_destroy(Collection *collection) {
    if (!collection)
        return;
    for (int i = 0; i < collection->count; i++)
        reader_release_entry(&collection->entries[i]);
    free(collection->entries);
    free(collection->by_key);
    free(collection->path);
    free(collection);
}

// Fractint, and so its parameter files, know an entry by the start of its first word.
static bool has_fractint_name(const Entry *entry, const char *name) {
    const size_t word = strcspn(entry->name, " \t("), length = strlen(name);
    return (length == word || (length == FRACTINT_NAME_LENGTH && word > length)) &&
           strncasecmp(entry->name, name, length) == 0;
}

static int name_distance(const Entry *entry, const char *name) {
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
        const int distance = name_distance(&collection->entries[i], name);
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
    Entry *const *found = bsearch(name, collection->by_key, (size_t)collection->count,
                                  sizeof(Entry *), compare_with_key);
    if (found)
        return *found;
    for (int i = 0; i < collection->count; i++)
        if (has_fractint_name(&collection->entries[i], name))
            return &collection->entries[i];
    error_set(error, STATUS_BAD_INPUT, (Location){.file = collection->path},
              "no entry is called '%.80s'", name);
    suggest_names(collection, name, error);
    return NULL;
}

// A flame's source runs on to the start of the next.
static size_t source_length(Scan source) {
    static const char *const tags[] = {"</flame>", "</jwf-flame>"};
    for (const char *at = source.end - 1; source.end[-1] != '}' && at > source.at; at--)
        for (int i = 0; i < COUNT_OF(tags); i++)
            if (av_strstart(at, tags[i], NULL))
                return (size_t)(at - source.at) + strlen(tags[i]);
    source = scan_trimmed(source);
    return (size_t)(source.end - source.at);
}

void collection_excerpt(const Collection *collection, const Entry *const *entries, int count,
                        Buffer *text) {
    const CollectionFormat *format = format_of(collection->path);
    for (int i = 0; i < count; i++) {
        const char *digits, *key = entries[i]->key;
        int number;
        if (!av_strstart(entries[i]->name, "entry-", &digits) || !digits_read_all(digits, &number))
            key += strlen(entries[i]->name);
        if (*key)
            buffer_printf(text, "%s" KEY_COMMENT "%s%s\n", format->comment, i + 1, key,
                          format->comment_end);
    }
    buffer_printf(text, "%s", format->opening);
    for (int i = 0; i < count; i++) {
        buffer_append(text, entries[i]->source.at, source_length(entries[i]->source));
        buffer_printf(text, "\n");
    }
    buffer_printf(text, "%s", format->closing);
}
