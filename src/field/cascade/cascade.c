// The escape buffer, built coarse to fine: this runs a plan on the GPU. See docs/methods.md.
#include "field/cascade/hops.h"
#include "field/cascade/mipmaps.h"
#include "field/cascade/pages.h"

typedef struct {
    CascadePlan plan;
    Pages pages;
    Target hop_table;
    Quads quads;
} Cascade;

static bool make_plan(void *state, const GpuDevice *device, const FieldRequest *request,
                      Error *error) {
    return cascade_plan_make(&((Cascade *)state)->plan, request, device, error);
}

static bool prepare(void *state, Gpu *gpu, const FieldRequest *request, Error *error) {
    Cascade *cascade = state;
    const CascadePlan *plan = &cascade->plan;
    const Atlas *atlas = &plan->budget.atlas;
    QuadFilter seed = FILTER_CENTERS, screen = FILTER_CENTERS;
    if (request->footprint > 0) {
        seed = plan->budget.is_sheared ? FILTER_NEAREST : FILTER_BILINEAR;
        screen = FILTER_MIPMAPS;
    } else if (!hops_upload(&cascade->hop_table, gpu, &plan->page_words, atlas, error)) {
        return false;
    }
    if (!pages_build(&cascade->pages, &cascade->quads, gpu, plan, seed, error))
        return false;
    quads_begin(&cascade->quads, atlas, &cascade->pages.done,
                (QuadSampling){screen, request->footprint, request->spread_unit,
                               request->quality == QUALITY_BEST ? 0 : LEVEL_SNAP,
                               plan->budget.taps});
    for (size_t i = 0; i < plan->screen_draws.count; i++) {
        const DrawRect *draw = &plan->screen_draws.items[i];
        if (!draw_rect_is_empty(draw) && !quads_add(&cascade->quads, &plan->screen_words, draw,
                                                    draw->rect, AFFINE_IDENTITY, error))
            return false;
    }
    for (size_t i = 0; i < plan->detail_squares.count; i++) {
        const DrawRect *square = &plan->detail_squares.items[i];
        if (!draw_rect_is_empty(square) && !quads_add_finish(&cascade->quads, square->rect, error))
            return false;
    }
    return quads_end(&cascade->quads, gpu, error) &&
           mipmaps_build(&cascade->pages.done, &cascade->pages.scratch, gpu, atlas,
                         cascade->quads.coarsest, error);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    Cascade *cascade = state;
    const QuadsPass pass = {.source = &cascade->pages.done,
                            .target = target,
                            .hop_table = request->footprint > 0 ? NULL : &cascade->hop_table,
                            .hops = cascade->plan.budget.hops,
                            .weighs_hops = cascade->plan.budget.weighs_hops,
                            .fractal = request->fractal,
                            .shift = shift,
                            .mask = mask};
    return quads_draw(&cascade->quads, gpu, &pass, error) &&
           exact_refine_draw(&cascade->plan.refine, gpu, shift, target, error);
}

static void release(void *state) {
    Cascade *cascade = state;
    cascade_plan_release(&cascade->plan);
    pages_release(&cascade->pages);
    target_release(&cascade->hop_table);
    quads_release(&cascade->quads);
}

const Method method_cascade = {.check = budget_check,
                               .state_size = sizeof(Cascade),
                               .release = release,
                               .plan = make_plan,
                               .prepare = prepare,
                               .draw = draw,
                               .draws_blocks = true};
