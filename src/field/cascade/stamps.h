// Which words to draw over which rectangles.
#ifndef FIELD_CASCADE_STAMPS_H
#define FIELD_CASCADE_STAMPS_H

#include "field/cascade/descent.h"

typedef struct {
    Rect rect; // empty once it has been merged into another
    int word;  // -1 where the field is at its ceiling
    Course course;
    int level;                  // the page that it reads, on COURSE_PAGE
    int earlier;                // the same word's stamp before this one, or -1
    int page_group, page_level; // the page that it is drawn on; the group is -1 for the screen
} Stamp;

// Start from {0}.
typedef struct {
    Stamp *items;
    size_t count, capacity;
    int *latest; // for each word, after one for the ceiling: its last stamp on this grid, or -1
    size_t latest_count, latest_capacity;
    int waste;
    int page_group, page_level;
} Stamps;

// Turns to another grid. Two of a word's stamps are merged where that covers at most `waste` cells
// more; a negative `waste` merges none. A positive one leaves their courses to be found again.
void stamps_turn_to(Stamps *stamps, int page_group, int page_level, int waste);

// Adds a square, as a Descent delivers it.
bool stamps_add(Stamps *stamps, const Outcome *outcome, Error *error);
void stamps_release(Stamps *stamps);

static inline bool stamp_is_empty(const Stamp *stamp) {
    return stamp->rect.left == stamp->rect.right;
}

#endif
