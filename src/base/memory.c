#include "base/memory.h"

#include <string.h>

static void report(size_t count, size_t size, Error *error) {
    error_set(error, STATUS_FAILED, NO_LOCATION, "out of memory: %.1f MB more were needed",
              (double)count * (double)size / 1e6);
}

void *memory_alloc(size_t count, size_t size, Error *error) {
    void *items = calloc(count ? count : 1, size);
    if (!items)
        report(count, size, error);
    return items;
}

char *memory_copy_text(const char *text, Error *error) {
    char *copy = strdup(text);
    if (!copy)
        report(strlen(text), 1, error);
    return copy;
}

bool memory_reserve(void *items_address, size_t *capacity, size_t count, size_t size,
                    Error *error) {
    if (count <= *capacity)
        return true;
    const size_t wanted = count > 2 * *capacity ? count : 2 * *capacity;
    void *items;
    memcpy(&items, items_address, sizeof items);
    items = reallocarray(items, wanted, size);
    if (!items) {
        report(wanted, size, error);
        return false;
    }
    memcpy(items_address, &items, sizeof items);
    *capacity = wanted;
    return true;
}
