#include "scene/parse/arena.h"

#include <string.h>

#include "base/memory.h"

void *arena_alloc(Arena *arena, size_t count, size_t size, Error *error) {
    if (!memory_reserve(&arena->blocks, &arena->capacity, arena->count + 1, sizeof(void *), error))
        return NULL;
    return arena->blocks[arena->count++] = memory_alloc(count, size, error);
}

char *arena_text(Arena *arena, const char *text, size_t length, Error *error) {
    char *copy = arena_alloc(arena, length + 1, 1, error);
    return copy ? memcpy(copy, text, length) : NULL;
}

void arena_release(Arena *arena) {
    for (size_t i = 0; i < arena->count; i++)
        free(arena->blocks[i]);
    free(arena->blocks);
    *arena = (Arena){0};
}
