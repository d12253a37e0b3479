#include "field/cascade/pages.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "field/cascade/mipmaps.h"
#include "field/passes.h"

// A pass number; and a pass that draws the first pages alone, and carries the others over.
enum { ITERATED = 0, FIRST_PAGES = -1 };

typedef struct {
    Pages *pages;
    Quads *quads;
    Gpu *gpu;
    const CascadePlan *plan;
    int groups;
    QuadFilter seed;
} PageBuild;

static int *pass_of(const PageBuild *build, int group, int level) {
    return &build->pages->pass_numbers[group * CLIPMAP_LEVELS_MAX + level];
}

// The pass after which all that a draw reads is settled; -1 if some of it never is.
static int ready_after(const PageBuild *build, const DrawRect *draw) {
    const int group = build->plan->page_words.items[draw->word].group;
    int last = 0;
    for (int level = draw->level;
         draw->lookup != LOOKUP_EXIT && level <= build->plan->budget.atlas.clipmaps[group].levels;
         level++) {
        const int pass_number = *pass_of(build, group, level);
        if (pass_number == ITERATED)
            return -1;
        last = pass_number > last ? pass_number : last;
    }
    return last;
}

// A page that reads only settled pages needs one pass, and is then settled too. The draws come
// page by page from the outside in. Returns the last such pass.
static int assign_passes(const PageBuild *build) {
    const DrawList *list = &build->plan->page_draws;
    int last = 0;
    for (int i = 0; i < build->groups * CLIPMAP_LEVELS_MAX; i++)
        build->pages->pass_numbers[i] = ITERATED;
    for (const DrawRect *first = list->items, *end; first < list->items + list->count;
         first = end) {
        int ready = first->page_level > 0 ? 0 : -1;
        for (end = first; end < list->items + list->count && end->page_group == first->page_group &&
                          end->page_level == first->page_level;
             end++) {
            const int after = draw_rect_is_empty(end) ? 0 : ready_after(build, end);
            ready = ready < 0 || after < 0 ? -1 : after > ready ? after : ready;
        }
        *pass_of(build, first->page_group, first->page_level) = ready + 1;
        last = ready + 1 > last ? ready + 1 : last;
    }
    return last;
}

static bool add_draw(const PageBuild *build, const Atlas *to, const DrawRect *draw, Error *error) {
    const int level = draw->page_level, cells = build->plan->grid.side;
    const int texels = atlas_side(to, level) / cells, hole = level > 0 ? cells / 4 : 0;
    const Point corner = atlas_corner(to, draw->page_group, level);
    const int x = (int)corner.x, y = (int)corner.y;
    const Rect rect = draw->rect;
    // Texels on a page's far edges, and on the near edges of its hole, have no cell of their own.
    const Rect pixels = {x + rect.left * texels, y + rect.top * texels,
                         x + rect.right * texels + (rect.right == cells || rect.right == hole),
                         y + rect.bottom * texels + (rect.bottom == cells || rect.bottom == hole)};
    return quads_add(build->quads, &build->plan->page_words, draw, pixels,
                     affine_invert(atlas_place(to, draw->page_group, level)), error);
}

// The empty word carries a settled page over as it is.
static bool add_copies(const PageBuild *build, const Atlas *to, int pass_number, Error *error) {
    const int cells = build->plan->grid.side;
    for (int group = 0; group < build->groups; group++) {
        for (int level = 1; level <= to->clipmaps[group].levels; level++) {
            const int own = *pass_of(build, group, level);
            const DrawRect copy = {{0, 0, cells, cells}, .word = group,       .lookup = LOOKUP_PAGE,
                                   .level = level,       .page_group = group, .page_level = level};
            const bool is_settled =
                own != ITERATED && (pass_number == ITERATED || own < pass_number);
            if ((is_settled || pass_number == FIRST_PAGES) && !add_draw(build, to, &copy, error))
                return false;
        }
    }
    return true;
}

static bool is_in_pass(const PageBuild *build, const DrawRect *draw, int pass_number) {
    if (pass_number == FIRST_PAGES)
        return draw->page_level == 0;
    return *pass_of(build, draw->page_group, draw->page_level) == pass_number;
}

// Draws the pages of one pass, `times` over.
static bool draw_pass(const PageBuild *build, int pass_number, const Atlas *from, const Atlas *to,
                      int times, QuadFilter filter, Error *error) {
    Pages *pages = build->pages;
    const DrawList *list = &build->plan->page_draws;
    // Later passes average out what a small page aliases.
    const Budget *budget = &build->plan->budget;
    const int taps = to->inner_side == budget->atlas.inner_side ? budget->taps : 1;
    quads_begin(build->quads, from, &pages->done, (QuadSampling){filter, 1, 1, 0, taps});
    for (const DrawRect *draw = list->items; draw < list->items + list->count; draw++)
        if (!draw_rect_is_empty(draw) && is_in_pass(build, draw, pass_number) &&
            !add_draw(build, to, draw, error))
            return false;
    if (!add_copies(build, to, pass_number, error) || !quads_end(build->quads, build->gpu, error))
        return false;
    const QuadsPass pass = {.source = &pages->done,
                            .target = &pages->scratch,
                            .is_page = true,
                            .fractal = build->plan->inverse.fractal};
    for (int i = 0; i < times; i++) {
        if (!mipmaps_build(&pages->done, &pages->scratch, build->gpu, from, build->quads->coarsest,
                           error) ||
            !quads_draw(build->quads, build->gpu, &pass, error) || !cancel_check(error))
            return false;
        target_swap(&pages->done, &pages->scratch);
    }
    return true;
}

// Only the first pages shrink; the others are small already.
static Atlas shrunk(const PageBuild *build, int halvings) {
    Atlas atlas = build->plan->budget.atlas;
    const int cells = build->plan->grid.side;
    atlas.inner_side = ((atlas.inner_side >> halvings) + cells - 1) / cells * cells;
    return atlas;
}

static bool draw_iterated(const PageBuild *build, Error *error) {
    Atlas from = shrunk(build, 2);
    for (const PassRun *run = build->plan->runs; run < build->plan->runs + PASS_RUNS; run++) {
        if (run->count <= 0)
            continue;
        const QuadFilter filter =
            run->is_seed || build->seed == FILTER_CENTERS ? build->seed : FILTER_MIPMAPS;
        const Atlas to = shrunk(build, run->halvings);
        const int pass_number = run->skips_outer ? FIRST_PAGES : ITERATED;
        const int first = from.inner_side != to.inner_side, rest = run->count - first;
        if ((first > 0 && !draw_pass(build, pass_number, &from, &to, first, filter, error)) ||
            (rest > 0 && !draw_pass(build, pass_number, &to, &to, rest, filter, error)))
            return false;
        from = to;
    }
    return true;
}

bool pages_build(Pages *pages, Quads *quads, Gpu *gpu, const CascadePlan *plan, QuadFilter seed,
                 Error *error) {
    const PageBuild build = {
        pages, quads, gpu, plan, plan->inverse.fractal->geometry.system.group_count, seed};
    // Room for another page, so that a film seldom has to allocate again.
    const int roomy = plan->budget.atlas.width + plan->budget.atlas.outer_side + 1,
              limit = gpu_device(gpu)->texture_size;
    const bool fits = plan->budget.atlas.width <= pages->done.capacity_width;
    const int width = fits ? pages->done.capacity_width : roomy < limit ? roomy : limit;
    if (!memory_reserve(&pages->pass_numbers, &pages->pass_capacity,
                        (size_t)build.groups * CLIPMAP_LEVELS_MAX, sizeof(int), error) ||
        !target_reserve(gpu, &pages->done, GL_RG32F, width, plan->budget.atlas.height, error) ||
        !target_reserve(gpu, &pages->scratch, GL_RG32F, width, plan->budget.atlas.height, error))
        return false;
    passes_set_filter(gpu, &pages->done);
    passes_set_filter(gpu, &pages->scratch);
    const int pass_numbers = assign_passes(&build);
    // A first pass that settles pages draws only exits, which read nothing when prefiltering.
    if (pass_numbers == 0 || seed == FILTER_CENTERS)
        target_clear(&pages->done, plan->budget.atlas.decay > 0 ? 1 : 0);
    for (int pass_number = 1; pass_number <= pass_numbers; pass_number++)
        if (!draw_pass(&build, pass_number, &plan->budget.atlas, &plan->budget.atlas, 1, seed,
                       error))
            return false;
    return draw_iterated(&build, error);
}

void pages_release(Pages *pages) {
    target_release(&pages->done);
    target_release(&pages->scratch);
    free(pages->pass_numbers);
    *pages = (Pages){0};
}
