#include "field/cascade/plan/plan.h"

#include "base/memory.h"
#include "field/cascade/plan/page_plan.h"

static bool plan_pages(CascadePlan *plan, const FieldRequest *request, int texture_size,
                       Error *error) {
    const Fractal *fractal = request->fractal;
    const int groups = fractal->geometry.system.group_count;
    return inverse_update(&plan->inverse, fractal, error) &&
           memory_reserve(&plan->clipmaps, &plan->clipmap_capacity, (size_t)groups, sizeof(Clipmap),
                          error) &&
           clipmap_fit(plan->clipmaps, fractal, error) &&
           words_start_groups(&plan->page_words, &plan->inverse, error) &&
           cut_set_choose(&plan->page_words, &plan->cut, error) &&
           budget_choose(&plan->budget, request, plan->clipmaps, &plan->page_words, plan->cut,
                         texture_size, error) &&
           bounds_grid_reset(&plan->grid, plan->clipmaps, groups, plan->budget.grid_side, error) &&
           page_plan_make(&plan->grid, &plan->page_words, plan->cut.ratio, &plan->budget,
                          &plan->stack, &plan->page_draws, error);
}

static bool take_square(void *context, const QuadtreeLeaf *leaf, Error *error) {
    CascadePlan *plan = context;
    exact_refine_note(&plan->refine, leaf);
    return draw_list_add(&plan->screen_draws, leaf, error);
}

static bool plan_screen(CascadePlan *plan, const FieldRequest *request, Error *error) {
    const Window *window = &request->window;
    // A mask can pass over single tiles only. For pixel centres, those are more accurate too.
    const bool by_tiles =
        (request->quality == QUALITY_BEST && request->footprint == 0) || request->will_mask;
    const Quadtree tree = {.words = &plan->screen_words,
                           .grid = &plan->grid,
                           .skips_root = plan->budget.unpaged >= 0,
                           .is_prefiltered = plan->budget.is_prefiltered,
                           .cell = 1,
                           .width = window->width,
                           .height = window->height,
                           .leaf = FIELD_TILE,
                           .whole = !by_tiles,
                           .detail = &plan->budget.detail,
                           .deliver = take_square,
                           .context = plan};
    plan->screen_draws.count = 0;
    const MergeRule rule = {by_tiles ? -1 : 0, plan->budget.is_prefiltered ? MERGE_GENERALISED : 0};
    draw_list_begin(&plan->screen_draws, -1, 0, rule);
    return words_start_window(&plan->screen_words, &plan->inverse, window, error) &&
           exact_refine_start(&plan->refine, &plan->inverse, &plan->grid, window, error) &&
           quadtree_run(&tree, &plan->stack, error) &&
           exact_refine_decide(&plan->refine, request, &plan->budget, plan->cut, error);
}

// The time up to which the screen reads the pages.
static double reach_of(const CascadePlan *plan) {
    const double ceiling = plan->inverse.fractal->ceiling;
    double earliest = ceiling;
    for (size_t i = 0; i < plan->screen_draws.count; i++) {
        const DrawRect *draw = &plan->screen_draws.items[i];
        if (draw->word >= 0 && draw->lookup != LOOKUP_EXIT)
            earliest = lesser(earliest, plan->screen_words.items[draw->word].time);
    }
    return ceiling - earliest;
}

// Whether paths last until `reach` over a good part of the attractor's surroundings. Each pass
// multiplies the area of those that are left by the cut set's overlap.
static bool is_solid(const FieldRequest *request, CutSet cut, double reach) {
    return cut.overlap > SOLID_OVERLAP ||
           (!request->skips_refining && pow(cut.overlap, reach / cut.steps) > SOLID_AREA);
}

// Each pass magnifies what the one before it left, so only the last need the finest texels.
static void count_passes(CascadePlan *plan, const FieldRequest *request) {
    const double gain = -log(plan->cut.ratio);
    const int full = (int)ceil(log(FULL_SIZE_GAIN) / gain);
    const int half = gain > log(4) && request->footprint == 0 ? 0 : (int)ceil(log(2) / gain);
    const double reach = reach_of(plan);
    const double share = is_solid(request, plan->cut, reach) ? SOLID_REACH : THIN_REACH;
    const int wanted = (int)ceil(share * reach / plan->cut.steps);
    plan->passes[0] = full;
    // Mipmaps are built by way of the atlas before last, so two passes must come first.
    const int rest = (int)greater(wanted - full - half, request->footprint > 0 ? 2 : 2 - half);
    // Under shear, filtered passes lose too much where words overlap.
    const bool steadies = request->footprint > 0 && !plan->budget.preset.is_sheared;
    const int moved = steadies ? (int)lesser(rest - 2, STEADYING_PASSES) : 0;
    plan->passes[1] = half + moved;
    plan->passes[2] = rest - moved;
}

bool cascade_plan_make(CascadePlan *plan, const FieldRequest *request, const GpuDevice *device,
                       Error *error) {
    if (!plan_pages(plan, request, device->texture_size, error) ||
        !plan_screen(plan, request, error))
        return false;
    count_passes(plan, request);
    return true;
}

void cascade_plan_release(CascadePlan *plan) {
    inverse_release(&plan->inverse);
    free(plan->clipmaps);
    bounds_grid_release(&plan->grid);
    free(plan->stack.candidates);
    words_release(&plan->page_words);
    words_release(&plan->screen_words);
    draw_list_release(&plan->page_draws);
    draw_list_release(&plan->screen_draws);
    exact_refine_release(&plan->refine);
}
