// Which words to draw over which rectangles.
#ifndef FIELD_CASCADE_PLAN_DRAW_LIST_H
#define FIELD_CASCADE_PLAN_DRAW_LIST_H

#include "field/cascade/plan/quadtree.h"

typedef struct {
    Rect rect; // empty once it has been merged into another
    int word;  // -1 where the field is at its ceiling
    LookupKind lookup;
    int level;                  // the page that it reads, on LOOKUP_PAGE
    int earlier;                // the same word's draw before this one, or -1
    int page_group, page_level; // the page that it is drawn on; the group is -1 for the screen
} DrawRect;

// Start from {0}.
typedef struct {
    DrawRect *items;
    size_t count, capacity;
    int *latest; // for each word, after one for the ceiling: its last draw on this grid, or -1
    size_t latest_count, latest_capacity;
    int waste;
    int page_group, page_level;
} DrawList;

// Begins another grid. Two of a word's draws are merged where that covers at most `waste` cells
// more; a negative `waste` merges none. A positive one leaves their courses to be found again.
void draw_list_begin(DrawList *list, int page_group, int page_level, int waste);

// Adds a square, as a Quadtree delivers it.
bool draw_list_add(DrawList *list, const QuadtreeLeaf *leaf, Error *error);
void draw_list_release(DrawList *list);

static inline bool draw_rect_is_empty(const DrawRect *draw) {
    return draw->rect.left == draw->rect.right;
}

#endif
