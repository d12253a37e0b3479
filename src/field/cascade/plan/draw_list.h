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

// When two of a word's draws are merged. Both are areas, in cells.
typedef struct {
    int waste; // what may be drawn in vain; negative to merge none. If positive, lookups must be
               // found again
    int generalised; // without waste: what may go from LOOKUP_PAGE to LOOKUP_CLIPMAP
} MergeRule;

// Start from {0}.
typedef struct {
    DrawRect *items;
    size_t count, capacity;
    int *latest; // for each word, after one for the ceiling: its last draw on this grid, or -1
    size_t latest_count, latest_capacity;
    MergeRule rule;
    int page_group, page_level;
} DrawList;

// Begins another grid.
void draw_list_begin(DrawList *list, int page_group, int page_level, MergeRule rule);

// Adds a square, as a Quadtree delivers it.
bool draw_list_add(DrawList *list, const QuadtreeLeaf *leaf, Error *error);
void draw_list_release(DrawList *list);

static inline bool draw_rect_is_empty(const DrawRect *draw) {
    return draw->rect.left == draw->rect.right;
}

#endif
