// Shares a grid among words: a quadtree whose every square keeps the words that can win in it.
#ifndef FIELD_CASCADE_PLAN_QUADTREE_H
#define FIELD_CASCADE_PLAN_QUADTREE_H

#include "field/cascade/plan/candidate.h"

// Cells of the grid; the right and bottom ends are left out.
typedef struct {
    int left, top, right, bottom;
} Rect;

// When a word on the screen gives way to its children.
typedef struct {
    int inner_side, outer_side; // texels across the pages that will be read
    double texel;     // a word is long enough once a texel that it reads spans this many pixels
    double variation; // or where the bounds grid varies by less than this across a cell
    double round;     // words are lengthened by this ratio between cullings
    bool overlaps;    // then the outer pages are smooth, though the bounds grid may not show it
    bool hops;        // whether the shader can hop
    int beam;         // how many may be lengthened at once, where pieces overlap
    bool probes;      // whether those are chosen all over a square, or at its corners
    int crowd;        // among more words than this, addresses are left incomplete; 0 for never
} LevelOfDetail;

// Start from {0}; its memory serves tree after tree.
typedef struct {
    Candidate *candidates;
    size_t count, capacity;
} CandidateStack;

// A final square.
typedef struct {
    Rect rect;
    const Candidate *candidates;
    int count;
    bool saturated; // the field is at its ceiling throughout, whatever the candidates
    bool narrowed;  // words that might have won were dropped, or addresses left incomplete
} QuadtreeLeaf;

typedef struct {
    Words *words;
    const BoundsGrid *grid;
    int root;        // the word to start from
    bool skips_root; // whether to start from its children, since it has no pages to read

    Point origin; // of the grid, in the coordinates that the words take
    double cell;
    int width, height;
    int leaf;            // the side of the smallest square, in cells
    bool hole;           // whether the middle, half as wide as the grid, is left out
    bool whole;          // whether a square is kept whole where smaller ones would gain little
    bool is_prefiltered; // see Budget

    double ratio;                // for a page: every word must contract by this much
    const LevelOfDetail *detail; // for the screen; else NULL

    bool (*deliver)(void *context, const QuadtreeLeaf *leaf, Error *error);
    void *context;
} Quadtree;

// The bounds grid over one page of a group's clipmap. `words` is from words_start_groups().
Quadtree quadtree_of_page(Words *words, const BoundsGrid *grid, int group, int level);

// The part of the plane that some cells cover.
Box quadtree_area(const Quadtree *tree, Rect rect);

// It heeds cancel_check().
bool quadtree_run(const Quadtree *tree, CandidateStack *stack, Error *error);

#endif
