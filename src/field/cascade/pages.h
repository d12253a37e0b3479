// Builds the atlas on the GPU: the far pages once each, then the near ones coarse to fine.
#ifndef FIELD_CASCADE_PAGES_H
#define FIELD_CASCADE_PAGES_H

#include "field/cascade/plan/plan.h"
#include "field/cascade/quads.h"

// Start from {0}.
typedef struct {
    Target done, scratch;
    int *pass_numbers; // for each page, the pass that settles it; 0 for one that leans on itself
    size_t pass_capacity;
} Pages;

// `seed` is the filter of the coarsest passes; unless it is for centres, the rest read mipmaps.
// Leaves the atlas in `pages->done`, without its mipmaps. It heeds cancel_check().
bool pages_build(Pages *pages, Quads *quads, Gpu *gpu, const CascadePlan *plan, QuadFilter seed,
                 Error *error);
void pages_release(Pages *pages);

#endif
