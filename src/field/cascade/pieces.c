#include "field/cascade/pieces.h"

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
static int merge_back(Pieces *pieces, int index) {
    enum { LOOK_BACK = 8 };
    int latest = index, *link = &latest;
    for (;;) {
        Piece *piece = &pieces->items[index];
        int *back = &piece->earlier, looked = 0;
        while (*back >= 0 && looked++ < LOOK_BACK &&
               !absorb(&pieces->items[*back], piece, pieces->waste))
            back = &pieces->items[*back].earlier;
        if (*back < 0 || looked > LOOK_BACK)
            return latest;
        index = *back;
        piece->rect.right = piece->rect.left;
        *link = piece->earlier;
        link = back == &piece->earlier ? link : back;
    }
}

static bool add_piece(Pieces *pieces, Piece piece, Error *error) {
    const size_t slot = (size_t)piece.word + 1;
    if (!memory_reserve(&pieces->items, &pieces->capacity, pieces->count + 1, sizeof piece,
                        error) ||
        !memory_reserve(&pieces->latest, &pieces->latest_capacity, slot + 1, sizeof(int), error))
        return false;
    while (pieces->latest_count <= slot)
        pieces->latest[pieces->latest_count++] = -1;
    piece.earlier = pieces->latest[slot];
    piece.page_group = pieces->page_group;
    piece.page_level = pieces->page_level;
    const int index = (int)pieces->count++;
    pieces->items[index] = piece;
    pieces->latest[slot] = pieces->waste >= 0 ? merge_back(pieces, index) : index;
    return true;
}

void pieces_turn_to(Pieces *pieces, int page_group, int page_level, int waste) {
    pieces->latest_count = 0;
    pieces->waste = waste;
    pieces->page_group = page_group;
    pieces->page_level = page_level;
}

bool pieces_add(Pieces *pieces, const Outcome *outcome, Error *error) {
    if (outcome->saturated)
        return add_piece(pieces, (Piece){.rect = outcome->rect, .word = -1}, error);
    for (int i = 0; i < outcome->count; i++) {
        const Bid *bid = &outcome->bids[i];
        const Piece piece = {
            .rect = outcome->rect, .word = bid->word, .course = bid->course, .level = bid->level};
        if (!add_piece(pieces, piece, error))
            return false;
    }
    return true;
}

void pieces_release(Pieces *pieces) {
    free(pieces->items);
    free(pieces->latest);
    *pieces = (Pieces){0};
}
