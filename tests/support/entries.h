// Assertions on imported collections. A test keeps its latest collection in cmocka's state.
#ifndef SUPPORT_ENTRIES_H
#define SUPPORT_ENTRIES_H

#include "support/check.h"

#include <stdlib.h>
#include <string.h>

#include "import/collection.h"

static inline int forget_collection(void **state) {
    collection_destroy(*state);
    *state = NULL;
    return 0;
}

static inline const Entry *parse_entries(void **state, const char *path, const char *text) {
    forget_collection(state);
    Error error;
    Collection *collection = *state = collection_parse(text, path, false, &error);
    assert_ok(collection, error);
    if (!collection)
        abort(); // not reached, which the analyser cannot tell
    return collection->entries;
}

static inline void assert_says(const char *message, const char *part) {
    if (!message || !strstr(message, part))
        fail_msg("\"%s\" lacks \"%s\"", message ? message : "", part);
}

static inline Map map_of(const Entry *entry, int index) {
    if (index < entry->system.map_count)
        return entry->system.maps[index];
    fail_msg("there is no map %d: %s", index, entry->error ? entry->error : "too few");
    return (Map){0};
}

static inline void assert_map(const Entry *entry, int index, Affine expected) {
    const Affine m = map_of(entry, index).affine;
    const double got[] = {m.a, m.b, m.c, m.d, m.e, m.f};
    const double wanted[] = {expected.a, expected.b, expected.c,
                             expected.d, expected.e, expected.f};
    for (int i = 0; i < 6; i++)
        assert_near(got[i], wanted[i], 1e-12);
}

#endif
