// Builds the atlas on the GPU: the far pages once each, then the near ones coarse to fine.
#ifndef FIELD_CASCADE_PAGES_H
#define FIELD_CASCADE_PAGES_H

#include "field/cascade/cut.h"
#include "field/cascade/quads.h"

// Start from {0}.
typedef struct {
    Target done, scratch;
    int *turns; // for each page, the pass that settles it; 0 for one that leans on itself
    size_t turn_capacity;
} Pages;

typedef struct {
    Atlas atlas;
    const Guide *guide; // whose cells the stamps count in
    const Words *words;
    const Stamps *stamps; // from survey_run()
    Cut cut;
    double reach; // the time up to which the pages must be right
} PagesParams;

// Leaves the atlas in `pages->done`. It heeds cancel_check().
bool pages_build(Pages *pages, Quads *quads, Gpu *gpu, const PagesParams *params, Error *error);
void pages_release(Pages *pages);

#endif
