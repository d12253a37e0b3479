#include "field/cascade/plan/draw_list.h"

#include "base/memory.h"

static int area_of(Rect rect) {
    return (rect.right - rect.left) * (rect.bottom - rect.top);
}

// Whether two smooth draws are better drawn as one, though by the shader that finds its own page.
static bool can_generalise(const DrawRect *a, const DrawRect *b, int area) {
    return a->lookup < LOOKUP_HOP && b->lookup < LOOKUP_HOP &&
           (a->lookup == LOOKUP_PAGE) * area_of(a->rect) +
                   (b->lookup == LOOKUP_PAGE) * area_of(b->rect) <=
               area;
}

// Grows `first` over `second`, if that wastes little and one shader can draw both.
static bool absorb(DrawRect *first, const DrawRect *second, MergeRule rule) {
    const Rect a = first->rect, b = second->rect;
    const Rect both = {a.left < b.left ? a.left : b.left, a.top < b.top ? a.top : b.top,
                       a.right > b.right ? a.right : b.right,
                       a.bottom > b.bottom ? a.bottom : b.bottom};
    if (area_of(both) > area_of(a) + area_of(b) + rule.waste)
        return false;
    const bool alike = first->lookup == second->lookup &&
                       (first->lookup != LOOKUP_PAGE || first->level == second->level);
    if (rule.waste > 0) {
        if ((first->lookup == LOOKUP_EXIT) != (second->lookup == LOOKUP_EXIT))
            return false;
    } else if (!alike) {
        if (!can_generalise(first, second, rule.generalised))
            return false;
        first->lookup = LOOKUP_CLIPMAP;
    }
    first->rect = both;
    return true;
}

// Looks among the word's last few draws for a neighbour. Returns its latest draw after merging.
static int merge_back(DrawList *list, int index) {
    int latest = index, *link = &latest;
    for (;;) {
        DrawRect *draw = &list->items[index];
        int *back = &draw->earlier, looked = 0;
        while (*back >= 0 && looked++ < MERGE_LOOK_BACK &&
               !absorb(&list->items[*back], draw, list->rule))
            back = &list->items[*back].earlier;
        if (*back < 0 || looked > MERGE_LOOK_BACK)
            return latest;
        index = *back;
        draw->rect.right = draw->rect.left;
        *link = draw->earlier;
        link = back == &draw->earlier ? link : back;
    }
}

static bool add_draw(DrawList *list, DrawRect draw, Error *error) {
    const size_t slot = (size_t)draw.word + 1;
    if ((list->count == list->capacity || slot >= list->latest_capacity) &&
        (!memory_reserve(&list->items, &list->capacity, list->count + 1, sizeof draw, error) ||
         !memory_reserve(&list->latest, &list->latest_capacity, slot + 1, sizeof(int), error)))
        return false;
    while (list->latest_count <= slot)
        list->latest[list->latest_count++] = -1;
    draw.earlier = list->latest[slot];
    draw.page_group = list->page_group;
    draw.page_level = list->page_level;
    const int index = (int)list->count++;
    list->items[index] = draw;
    list->latest[slot] = list->rule.waste >= 0 ? merge_back(list, index) : index;
    return true;
}

void draw_list_begin(DrawList *list, int page_group, int page_level, MergeRule rule) {
    list->latest_count = 0;
    list->rule = rule;
    list->page_group = page_group;
    list->page_level = page_level;
}

bool draw_list_add(DrawList *list, const QuadtreeLeaf *leaf, Error *error) {
    if (leaf->saturated)
        return add_draw(list, (DrawRect){.rect = leaf->rect, .word = -1}, error);
    for (int i = 0; i < leaf->count; i++) {
        const Candidate *candidate = &leaf->candidates[i];
        const DrawRect draw = {.rect = leaf->rect,
                               .word = candidate->word,
                               .lookup = candidate->lookup,
                               .level = candidate->level};
        if (!add_draw(list, draw, error))
            return false;
    }
    return true;
}

void draw_list_release(DrawList *list) {
    free(list->items);
    free(list->latest);
    *list = (DrawList){0};
}
