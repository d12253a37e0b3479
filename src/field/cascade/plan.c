#include "field/cascade/plan.h"

#include <stdlib.h>

#include "base/memory.h"

static int area_of(Rect rect) {
    return (rect.right - rect.left) * (rect.bottom - rect.top);
}

// Grows `first` over `second`, if that wastes little and one shader can draw both.
static bool absorb(Piece *first, const Piece *second, int waste) {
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
// word's last few pieces for a neighbour. Returns the word's latest piece after merging.
static int merge_back(Plan *plan, int index) {
    enum { LOOK_BACK = 8 };
    int latest = index, *link = &latest;
    for (;;) {
        Piece *piece = &plan->pieces[index];
        int *back = &piece->earlier, looked = 0;
        while (*back >= 0 && looked++ < LOOK_BACK &&
               !absorb(&plan->pieces[*back], piece, plan->waste))
            back = &plan->pieces[*back].earlier;
        if (*back < 0 || looked > LOOK_BACK)
            return latest;
        index = *back;
        piece->rect.right = piece->rect.left;
        *link = piece->earlier;
        link = back == &piece->earlier ? link : back;
    }
}

static bool add_piece(Plan *plan, Piece piece, Error *error) {
    const size_t slot = (size_t)piece.word + 1;
    if (!memory_reserve(&plan->pieces, &plan->capacity, plan->count + 1, sizeof piece, error) ||
        !memory_reserve(&plan->latest, &plan->latest_capacity, slot + 1, sizeof(int), error))
        return false;
    while (plan->latest_count <= slot)
        plan->latest[plan->latest_count++] = -1;
    piece.earlier = plan->latest[slot];
    piece.page_group = plan->page_group;
    piece.page_level = plan->page_level;
    const int index = (int)plan->count++;
    plan->pieces[index] = piece;
    plan->latest[slot] = plan->waste >= 0 ? merge_back(plan, index) : index;
    return true;
}

void plan_turn_to(Plan *plan, int page_group, int page_level, int waste) {
    plan->latest_count = 0;
    plan->waste = waste;
    plan->page_group = page_group;
    plan->page_level = page_level;
}

bool plan_add(Plan *plan, const Outcome *outcome, Error *error) {
    if (outcome->saturated)
        return add_piece(plan, (Piece){.rect = outcome->rect, .word = -1}, error);
    for (int i = 0; i < outcome->count; i++) {
        const Bid *bid = &outcome->bids[i];
        const Piece piece = {
            .rect = outcome->rect, .word = bid->word, .course = bid->course, .level = bid->level};
        if (!add_piece(plan, piece, error))
            return false;
    }
    return true;
}

void plan_release(Plan *plan) {
    free(plan->pieces);
    free(plan->latest);
    *plan = (Plan){0};
}
