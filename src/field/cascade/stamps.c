#include "field/cascade/stamps.h"

#include <stdlib.h>

#include "base/memory.h"

static int area_of(Rect rect) {
    return (rect.right - rect.left) * (rect.bottom - rect.top);
}

// Grows `first` over `second`, if that wastes little and one shader can draw both.
static bool absorb(Stamp *first, const Stamp *second, int waste) {
    const Rect a = first->rect, b = second->rect;
    const Rect both = {a.left < b.left ? a.left : b.left, a.top < b.top ? a.top : b.top,
                       a.right > b.right ? a.right : b.right,
                       a.bottom > b.bottom ? a.bottom : b.bottom};
    if (area_of(both) > area_of(a) + area_of(b) + waste)
        return false;
    const bool alike = first->course == second->course &&
                       (first->course != COURSE_PAGE || first->level == second->level);
    if (waste == 0 ? !alike : (first->course == COURSE_EXIT) != (second->course == COURSE_EXIT))
        return false;
    first->rect = both;
    return true;
}

// Each rectangle costs llvmpipe as much as two hundred fragments, so it pays to look back over the
// word's last few stamps for a neighbour. Returns the word's latest stamp after merging.
static int merge_back(Stamps *stamps, int index) {
    enum { LOOK_BACK = 8 };
    int latest = index, *link = &latest;
    for (;;) {
        Stamp *stamp = &stamps->items[index];
        int *back = &stamp->earlier, looked = 0;
        while (*back >= 0 && looked++ < LOOK_BACK &&
               !absorb(&stamps->items[*back], stamp, stamps->waste))
            back = &stamps->items[*back].earlier;
        if (*back < 0 || looked > LOOK_BACK)
            return latest;
        index = *back;
        stamp->rect.right = stamp->rect.left;
        *link = stamp->earlier;
        link = back == &stamp->earlier ? link : back;
    }
}

static bool add_stamp(Stamps *stamps, Stamp stamp, Error *error) {
    const size_t slot = (size_t)stamp.word + 1;
    if (!memory_reserve(&stamps->items, &stamps->capacity, stamps->count + 1, sizeof stamp,
                        error) ||
        !memory_reserve(&stamps->latest, &stamps->latest_capacity, slot + 1, sizeof(int), error))
        return false;
    while (stamps->latest_count <= slot)
        stamps->latest[stamps->latest_count++] = -1;
    stamp.earlier = stamps->latest[slot];
    stamp.page_group = stamps->page_group;
    stamp.page_level = stamps->page_level;
    const int index = (int)stamps->count++;
    stamps->items[index] = stamp;
    stamps->latest[slot] = stamps->waste >= 0 ? merge_back(stamps, index) : index;
    return true;
}

void stamps_turn_to(Stamps *stamps, int page_group, int page_level, int waste) {
    stamps->latest_count = 0;
    stamps->waste = waste;
    stamps->page_group = page_group;
    stamps->page_level = page_level;
}

bool stamps_add(Stamps *stamps, const Outcome *outcome, Error *error) {
    if (outcome->saturated)
        return add_stamp(stamps, (Stamp){.rect = outcome->rect, .word = -1}, error);
    for (int i = 0; i < outcome->count; i++) {
        const Bid *bid = &outcome->bids[i];
        const Stamp stamp = {
            .rect = outcome->rect, .word = bid->word, .course = bid->course, .level = bid->level};
        if (!add_stamp(stamps, stamp, error))
            return false;
    }
    return true;
}

void stamps_release(Stamps *stamps) {
    free(stamps->items);
    free(stamps->latest);
    *stamps = (Stamps){0};
}
