// Allocations that are all released together. Start from {0}.
#ifndef SCENE_PARSE_ARENA_H
#define SCENE_PARSE_ARENA_H

#include "base/error.h"

typedef struct {
    void **blocks;
    size_t count, capacity;
} Arena;

// `count` zeroed items, or NULL.
void *arena_alloc(Arena *arena, size_t count, size_t size, Error *error);

// A zero-terminated copy, or NULL.
char *arena_text(Arena *arena, const char *text, size_t length, Error *error);

void arena_release(Arena *arena);

#endif
