#include "base/heap.h"

#include "base/memory.h"

bool heap_push(Heap *heap, double priority, int index, Error *error) {
    if (!memory_reserve(&heap->items, &heap->capacity, heap->count + 1, sizeof(HeapItem), error))
        return false;
    size_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].priority < priority; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = (HeapItem){priority, index};
    return true;
}

HeapItem heap_pop(Heap *heap) {
    HeapItem *items = heap->items;
    const HeapItem top = items[0], last = items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && items[child + 1].priority > items[child].priority;
        if (items[child].priority <= last.priority)
            break;
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return top;
}

void heap_release(Heap *heap) {
    free(heap->items);
    *heap = (Heap){0};
}
