// Allocation that reports its own failure. Release everything with free().
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdlib.h>

#include "base/error.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

// `count` zeroed items, or NULL.
void *memory_alloc(size_t count, size_t size, Error *error);

char *memory_copy_text(const char *text, Error *error);

// Makes room for `count` items in the array whose pointer is at `items_address`, doubling
// `*capacity` as needed. New items are not zeroed. On failure the array is as it was.
bool memory_reserve(void *items_address, size_t *capacity, size_t count, size_t size, Error *error);

#endif
