// Searches pixels one by one where no atlas could do: where detail finer than its texels shows.
#ifndef FIELD_CASCADE_EXACT_REFINE_H
#define FIELD_CASCADE_EXACT_REFINE_H

#include "field/cascade/plan/budget.h"

// Start from {0}.
typedef struct {
    const Inverse *inverse;
    const BoundsGrid *grid;
    Affine locate;
    int width, height;
    Rect *tiles; // those in doubt; none if they are to be left as the GPU draws them
    size_t count, capacity;
    int narrowed; // how many of them lost words
    long work;    // the maps that a pixel may take, on average
    bool sifts;   // whether to search only the pixels where the drawn field bends
    float *samples, *drawn;
    size_t sample_capacity, drawn_capacity;
} ExactRefine;

bool exact_refine_start(ExactRefine *refine, const Inverse *inverse, const BoundsGrid *grid,
                        const Window *window, Error *error);

// Takes note of each square of the screen's quadtree.
void exact_refine_note(ExactRefine *refine, const QuadtreeLeaf *leaf);

// Tries a few pixels, to learn whether a search is needed and can be afforded.
bool exact_refine_decide(ExactRefine *refine, const FieldRequest *request, const Budget *budget,
                         CutSet cut, Error *error);

// Writes over the tiles in doubt.
bool exact_refine_draw(ExactRefine *refine, Gpu *gpu, Point shift, const Target *target,
                       Error *error);

void exact_refine_release(ExactRefine *refine);

#endif
