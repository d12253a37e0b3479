// A priority queue of indices. Start from {0}.
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include "base/error.h"

typedef struct {
    double priority;
    int index;
} HeapItem;

typedef struct {
    HeapItem *items; // the first has the highest priority
    size_t count, capacity;
} Heap;

bool heap_push(Heap *heap, double priority, int index, Error *error);

// Removes the item of highest priority. The heap must not be empty.
HeapItem heap_pop(Heap *heap);

void heap_release(Heap *heap);

#endif
