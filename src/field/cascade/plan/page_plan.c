#include "field/cascade/plan/page_plan.h"

typedef struct {
    BoundsGrid *grid;
    Words *words;
    double ratio;
    const Budget *budget;
    CandidateStack *stack;
    DrawList *plan;
    int group, level; // the page in hand
    bool is_last;     // whether this visit to it makes the plan
} PagePlanner;

static bool record(void *context, const QuadtreeLeaf *leaf, Error *error) {
    const PagePlanner *planner = context;
    float corners[4] = {0}, low = 0, high = 0;
    for (int i = 0; i < leaf->count; i++) {
        const Candidate *candidate = &leaf->candidates[i];
        for (int corner = 0; corner < 4; corner++)
            corners[corner] = (float)greater(corners[corner], candidate->corners[corner]);
        low = (float)greater(low, candidate->low);
        high = (float)greater(high, candidate->high);
    }
    const Rect rect = leaf->rect;
    bounds_grid_set(planner->grid, planner->group, planner->level, rect.left, rect.top,
                    rect.right - rect.left, corners, low, (float)greater(low, high));
    return !planner->is_last || draw_list_add(planner->plan, leaf, error);
}

static void find_lookups(const PagePlanner *planner, const Quadtree *tree, size_t first) {
    for (size_t i = first; i < planner->plan->count; i++) {
        DrawRect *draw = &planner->plan->items[i];
        if (draw_rect_is_empty(draw) || draw->lookup == LOOKUP_EXIT)
            continue;
        Candidate candidate = {.word = draw->word};
        candidate_find_lookup(&candidate, planner->words, planner->grid,
                              quadtree_area(tree, draw->rect));
        draw->lookup = candidate.lookup;
        draw->level = candidate.level;
    }
}

// The cells across a square. A visit can be rough if it only prepares for another, or if the page
// is far from the attractor.
static int span_of(const PagePlanner *planner, int level, bool is_last) {
    if (level == 0)
        return is_last ? 1 : BOUNDS_ROUGH_SPAN;
    return planner->budget->is_prefiltered && (level > 1 || !is_last) ? BOUNDS_OUTER_SPAN : 1;
}

static bool visit(PagePlanner *planner, int group, int level, bool is_last, Error *error) {
    if (group == planner->budget->unpaged)
        return true;
    Quadtree tree = quadtree_of_page(planner->words, planner->grid, group, level);
    tree.leaf = span_of(planner, level, is_last);
    tree.is_prefiltered = planner->budget->is_prefiltered;
    tree.ratio = planner->ratio;
    tree.deliver = record;
    tree.context = planner;
    planner->group = group;
    planner->level = level;
    planner->is_last = is_last;
    const size_t first = planner->plan->count;
    draw_list_begin(planner->plan, group, level, (MergeRule){.waste = MERGE_WASTE});
    if (!quadtree_run(&tree, planner->stack, error))
        return false;
    bounds_grid_commit(planner->grid, group, level);
    find_lookups(planner, &tree, first);
    return true;
}

// A word takes a point further from the attractor, onto a wider page that is done already. Only
// the two innermost pages lean on themselves, so they get a rough visit here and another later.
static bool sweep_inwards(PagePlanner *planner, int times, Error *error) {
    const BoundsGrid *grid = planner->grid;
    const int groups = planner->words->inverse->fractal->geometry.system.group_count;
    for (int size = 2; size > -32; size--) {
        for (int group = 0; group < groups; group++) {
            const int level = size - ilogb(grid->clipmaps[group].half);
            for (int i = 1; i <= times && level >= 0 && level <= grid->clipmaps[group].levels; i++)
                if (!visit(planner, group, level, level > 1 && i == times, error))
                    return false;
        }
    }
    return true;
}

static bool sweep_level(PagePlanner *planner, int level, bool is_last, Error *error) {
    for (int group = 0; group < planner->words->inverse->fractal->geometry.system.group_count;
         group++)
        if (level <= planner->grid->clipmaps[group].levels &&
            !visit(planner, group, level, is_last, error))
            return false;
    return true;
}

bool page_plan_make(BoundsGrid *grid, Words *words, double ratio, const Budget *budget,
                    CandidateStack *stack, DrawList *plan, Error *error) {
    PagePlanner planner = {.grid = grid,
                           .words = words,
                           .ratio = ratio,
                           .budget = budget,
                           .stack = stack,
                           .plan = plan};
    plan->count = 0;
    const int times = (int)fmin(ceil(log(BOUNDS_GAIN) / log(ratio)), BOUNDS_VISITS_MAX);
    bool ok = sweep_inwards(&planner, times, error);
    for (int i = 1; ok && i <= times; i++)
        ok = sweep_level(&planner, 1, i == times, error) &&
             sweep_level(&planner, 0, i == times, error);
    return ok;
}
