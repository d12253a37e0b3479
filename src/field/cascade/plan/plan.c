#include "field/cascade/plan/plan.h"

#include "base/memory.h"
#include "field/cascade/plan/batch.h"

typedef struct {
    CascadePlan *plan;
    int group, level; // of the page
    bool is_last;     // whether this visit to it plans its draws
} PageVisit;

static bool take_page_square(void *context, const QuadtreeLeaf *leaf, Error *error) {
    const PageVisit *visit = context;
    CascadePlan *plan = visit->plan;
    float corners[4] = {0}, low = 0, high = 0;
    for (int i = 0; i < leaf->count; i++) {
        const Candidate *candidate = &leaf->candidates[i];
        for (int corner = 0; corner < 4; corner++)
            corners[corner] = (float)greater(corners[corner], candidate->corners[corner]);
        low = (float)greater(low, candidate->low);
        high = (float)greater(high, candidate->high);
    }
    const Rect rect = leaf->rect;
    bounds_grid_set(&plan->grid, visit->group, visit->level, rect.left, rect.top,
                    rect.right - rect.left, corners, low, (float)greater(low, high));
    return !visit->is_last || draw_list_add(&plan->page_draws, leaf, error);
}

// Merged draws cover more than their squares did, and may need a dearer lookup.
static void find_lookups(CascadePlan *plan, const Quadtree *tree, size_t first) {
    for (size_t i = first; i < plan->page_draws.count; i++) {
        DrawRect *draw = &plan->page_draws.items[i];
        if (draw_rect_is_empty(draw) || draw->lookup == LOOKUP_EXIT)
            continue;
        Candidate candidate = {.word = draw->word};
        const BatchParams params = {tree->words, tree->grid, quadtree_area(tree, draw->rect),
                                    false};
        if (batch_assess(&params, &candidate, 1, -INFINITY, &candidate) > 0) {
            draw->lookup = candidate.lookup;
            draw->level = candidate.level;
        }
    }
}

// The cells across a square. A visit can be rough if it only prepares for another, or if the page
// is far from the attractor.
static int span_of(const CascadePlan *plan, int level, bool is_last) {
    if (level == 0)
        return is_last ? 1 : BOUNDS_ROUGH_SPAN;
    return plan->budget.is_prefiltered && (level > 1 || !is_last) ? BOUNDS_OUTER_SPAN : 1;
}

static bool visit_page(CascadePlan *plan, int group, int level, bool is_last, Error *error) {
    if (group == plan->budget.unpaged)
        return true;
    Quadtree tree = quadtree_of_page(&plan->page_words, &plan->grid, group, level);
    tree.leaf = span_of(plan, level, is_last);
    tree.is_prefiltered = plan->budget.is_prefiltered;
    tree.ratio = plan->cut.ratio;
    tree.deliver = take_page_square;
    tree.context = &(PageVisit){plan, group, level, is_last};
    const size_t first = plan->page_draws.count;
    draw_list_begin(&plan->page_draws, group, level, (MergeRule){.waste = MERGE_WASTE});
    if (!quadtree_run(&tree, &plan->stack, error))
        return false;
    bounds_grid_commit(&plan->grid, group, level);
    find_lookups(plan, &tree, first);
    return true;
}

// A word takes a point further from the attractor, onto a wider page that is done already. Only
// the two innermost pages lean on themselves, so they get a rough visit here and another later.
static bool sweep_inwards(CascadePlan *plan, int times, Error *error) {
    const int groups = plan->inverse.fractal->geometry.system.group_count;
    for (int size = 2; size > -32; size--) {
        for (int group = 0; group < groups; group++) {
            const int level = size - ilogb(plan->clipmaps[group].half);
            for (int i = 1; i <= times && level >= 0 && level <= plan->clipmaps[group].levels; i++)
                if (!visit_page(plan, group, level, level > 1 && i == times, error))
                    return false;
        }
    }
    return true;
}

static bool sweep_level(CascadePlan *plan, int level, bool is_last, Error *error) {
    for (int group = 0; group < plan->inverse.fractal->geometry.system.group_count; group++)
        if (level <= plan->clipmaps[group].levels &&
            !visit_page(plan, group, level, is_last, error))
            return false;
    return true;
}

// Fills the bounds grid, from the outermost pages in, and plans the pages' draws as it goes.
static bool sweep_pages(CascadePlan *plan, Error *error) {
    plan->page_draws.count = 0;
    const int times = (int)fmin(ceil(log(BOUNDS_GAIN) / log(plan->cut.ratio)), BOUNDS_VISITS_MAX);
    bool ok = sweep_inwards(plan, times, error);
    for (int i = 1; ok && i <= times; i++)
        ok = sweep_level(plan, 1, i == times, error) && sweep_level(plan, 0, i == times, error);
    return ok;
}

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
           sweep_pages(plan, error);
}

static bool take_screen_square(void *context, const QuadtreeLeaf *leaf, Error *error) {
    CascadePlan *plan = context;
    exact_refine_note(&plan->refine, leaf);
    bool has_detail = false;
    for (int i = 0; plan->budget.taps > 0 && !leaf->saturated && i < leaf->count; i++)
        has_detail |= lookup_is_detailed(leaf->candidates[i].lookup);
    const QuadtreeLeaf plain = {.rect = leaf->rect, .saturated = true};
    return draw_list_add(&plan->screen_draws, leaf, error) &&
           (!has_detail || draw_list_add(&plan->detail_squares, &plain, error));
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
                           .deliver = take_screen_square,
                           .context = plan};
    plan->screen_draws.count = plan->detail_squares.count = 0;
    const MergeRule rule = {by_tiles ? -1 : 0, plan->budget.is_prefiltered ? MERGE_GENERALISED : 0};
    draw_list_begin(&plan->screen_draws, -1, 0, rule);
    draw_list_begin(&plan->detail_squares, -1, 0, rule);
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
    const bool has_taps = plan->budget.taps > 0;
    const int full = (int)ceil(log(has_taps ? TAIL_PAGE_GAIN : FULL_SIZE_GAIN) / gain);
    const int half = gain > log(4) && request->footprint == 0
                         ? 0
                         : (int)ceil(log(has_taps ? TAIL_PAGE_GAIN : 2) / gain);
    const double reach = reach_of(plan);
    const bool solid = is_solid(request, plan->cut, reach);
    const double share = solid ? SOLID_REACH : THIN_REACH;
    const int wanted =
        (int)ceil(share * reach / plan->cut.steps) + (has_taps && !solid ? TAIL_PASSES : 0);
    // Mipmaps are built by way of the atlas before last, so two passes must come first.
    const int rest = (int)greater(wanted - full - half, request->footprint > 0 ? 2 : 2 - half);
    // Under shear, filtered pairs lose too much where words overlap.
    const bool steadies = request->footprint > 0 && !plan->budget.is_sheared;
    const int moved = steadies ? (int)lesser(rest - 2, STEADYING_PASSES) : 0;
    // The outer pages settle long before the tails do, once words have magnified past them all.
    const double early = greater(ceil(log(2) * (plan->budget.atlas.levels + 1) / gain), 2);
    const int late = has_taps ? (int)greater(rest - early, 0) : 0;
    const int filtered = (int)lesser(late, TAIL_STEADY_PASSES);
    plan->runs[0] = (PassRun){rest - moved - late, 2, .is_seed = true};
    plan->runs[1] = (PassRun){late - filtered, 2, .is_seed = true, .skips_outer = true};
    plan->runs[2] = (PassRun){filtered, 2, .skips_outer = true};
    plan->runs[3] = (PassRun){half + moved, 1, .skips_outer = late > 0};
    plan->runs[4] = (PassRun){.count = full};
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
    draw_list_release(&plan->detail_squares);
    exact_refine_release(&plan->refine);
}
