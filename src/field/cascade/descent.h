// Shares a grid among words: a quadtree whose every square keeps the words that can win in it.
#ifndef FIELD_CASCADE_DESCENT_H
#define FIELD_CASCADE_DESCENT_H

#include "field/cascade/bid.h"

// Cells of the grid; the right and bottom ends are left out.
typedef struct {
    int left, top, right, bottom;
} Rect;

// When a word on the screen gives way to its children.
typedef struct {
    int inner_side, outer_side; // texels across the pages that will be read
    double texel;  // a word is long enough once a texel that it reads spans this many pixels
    double steep;  // or where the guide varies by less than this across a cell
    double round;  // words are lengthened by this ratio between cullings
    bool overlaps; // then the outer pages are smooth, though the guide may not show it
    bool hops;     // whether the shader can hop
    int beam;      // how many may be lengthened at once, where pieces overlap
} Detail;

// Start from {0}; its memory serves descent after descent.
typedef struct {
    Bid *bids;
    size_t count, capacity;
} BidStack;

// A final square.
typedef struct {
    Rect rect;
    const Bid *bids;
    int count;
    bool saturated; // the field is at its ceiling throughout, whatever the bids
    bool narrowed;  // words that might have won were dropped
} Outcome;

typedef struct {
    Words *words;
    const Guide *guide;
    int root; // the word to start from

    Point origin; // of the grid, in the coordinates that the words take
    double cell;
    int width, height;
    int leaf;   // the side of the smallest square, in cells
    bool hole;  // whether the middle, half as wide as the grid, is left out
    bool whole; // whether a square that one word has won is kept whole

    double ratio;         // for a page: every word must contract by this much
    const Detail *detail; // for the screen; else NULL

    bool (*deliver)(void *context, const Outcome *outcome, Error *error);
    void *context;
} Descent;

// The guide's grid over one page of a group's nest. `words` is from words_start_groups().
Descent descent_of_page(Words *words, const Guide *guide, int group, int level);

// The part of the plane that some cells cover.
Box descent_area(const Descent *descent, Rect rect);

// It heeds cancel_check().
bool descent_run(const Descent *descent, BidStack *stack, Error *error);

#endif
