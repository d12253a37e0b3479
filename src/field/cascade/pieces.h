// Which words to draw over which rectangles.
#ifndef FIELD_CASCADE_PIECES_H
#define FIELD_CASCADE_PIECES_H

#include "field/cascade/descent.h"

typedef struct {
    Rect rect; // empty once it has been merged into another
    int word;  // -1 where the field is at its ceiling
    Course course;
    int level;                  // the page that it reads, on COURSE_PAGE
    int earlier;                // the same word's piece before this one, or -1
    int page_group, page_level; // the page that it is drawn on, if any
} Piece;

// Start from {0}.
typedef struct {
    Piece *items;
    size_t count, capacity;
    int *latest; // for each word, after one for the ceiling: its last piece on this grid, or -1
    size_t latest_count, latest_capacity;
    int waste;
    int page_group, page_level;
} Pieces;

// Turns to another grid. Two of a word's pieces are merged where that covers at most `waste` cells
// more; a negative `waste` merges none. A positive one leaves their courses to be found again.
void pieces_turn_to(Pieces *pieces, int page_group, int page_level, int waste);

// Adds a square, as a Descent delivers it.
bool pieces_add(Pieces *pieces, const Outcome *outcome, Error *error);
void pieces_release(Pieces *pieces);

static inline bool piece_is_empty(const Piece *piece) {
    return piece->rect.left == piece->rect.right;
}

#endif
