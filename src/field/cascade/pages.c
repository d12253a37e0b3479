#include "field/cascade/pages.h"

#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "field/passes.h"

enum { LIVE = 0 };

typedef struct {
    Pages *pages;
    Quads *quads;
    Gpu *gpu;
    const PagesParams *params;
    int groups;
} Build;

static int *turn_of(const Build *build, int group, int level) {
    return &build->pages->turns[group * NEST_LEVELS_MAX + level];
}

// The pass after which all that a stamp reads is settled; -1 if some of it never is.
static int ready_after(const Build *build, const Stamp *stamp) {
    const int group = build->params->words->items[stamp->word].group;
    int last = 0;
    for (int level = stamp->level;
         stamp->course != COURSE_EXIT && level <= build->params->atlas.nests[group].levels;
         level++) {
        const int turn = *turn_of(build, group, level);
        if (turn == LIVE)
            return -1;
        last = turn > last ? turn : last;
    }
    return last;
}

// A page that reads only settled pages needs one pass, and is then settled too. The stamps come
// page by page from the outside in. Returns the last such pass.
static int assign_turns(const Build *build) {
    const Stamps *stamps = build->params->stamps;
    int last = 0;
    for (int i = 0; i < build->groups * NEST_LEVELS_MAX; i++)
        build->pages->turns[i] = LIVE;
    for (const Stamp *first = stamps->items, *end; first < stamps->items + stamps->count;
         first = end) {
        int ready = first->page_level > 0 ? 0 : -1;
        for (end = first;
             end < stamps->items + stamps->count && end->page_group == first->page_group &&
             end->page_level == first->page_level;
             end++) {
            const int after = stamp_is_empty(end) ? 0 : ready_after(build, end);
            ready = ready < 0 || after < 0 ? -1 : after > ready ? after : ready;
        }
        *turn_of(build, first->page_group, first->page_level) = ready + 1;
        last = ready + 1 > last ? ready + 1 : last;
    }
    return last;
}

static bool add_stamp(const Build *build, const Atlas *to, const Stamp *stamp, Error *error) {
    const int level = stamp->page_level, cells = build->params->guide->side;
    const int texels = atlas_side(to, level) / cells, hole = level > 0 ? cells / 4 : 0;
    const Point corner = atlas_corner(to, stamp->page_group, level);
    const int x = (int)corner.x, y = (int)corner.y;
    const Rect rect = stamp->rect;
    // The texels on a page's far edges, and on the near edges of its hole, have no cell of their
    // own.
    const Rect pixels = {x + rect.left * texels, y + rect.top * texels,
                         x + rect.right * texels + (rect.right == cells || rect.right == hole),
                         y + rect.bottom * texels + (rect.bottom == cells || rect.bottom == hole)};
    return quads_add(build->quads, build->params->words, stamp, pixels,
                     affine_invert(atlas_place(to, stamp->page_group, level)), error);
}

// The empty word carries a settled page over as it is.
static bool add_copies(const Build *build, const Atlas *to, int turn, Error *error) {
    const int cells = build->params->guide->side;
    for (int group = 0; group < build->groups; group++) {
        for (int level = 1; level <= to->nests[group].levels; level++) {
            const int own = *turn_of(build, group, level);
            const Stamp copy = {{0, 0, cells, cells}, .word = group,       .course = COURSE_PAGE,
                                .level = level,       .page_group = group, .page_level = level};
            if (own != LIVE && (turn == LIVE || own < turn) && !add_stamp(build, to, &copy, error))
                return false;
        }
    }
    return true;
}

// Draws the pages whose turn it is, `times` over.
static bool draw_turn(const Build *build, int turn, const Atlas *from, const Atlas *to, int times,
                      Error *error) {
    Pages *pages = build->pages;
    const Stamps *stamps = build->params->stamps;
    quads_begin(build->quads, from, &pages->done);
    for (const Stamp *stamp = stamps->items; stamp < stamps->items + stamps->count; stamp++)
        if (!stamp_is_empty(stamp) &&
            *turn_of(build, stamp->page_group, stamp->page_level) == turn &&
            !add_stamp(build, to, stamp, error))
            return false;
    if (!add_copies(build, to, turn, error) || !quads_end(build->quads, build->gpu, error))
        return false;
    const QuadsPass pass = {.source = &pages->done,
                            .target = &pages->scratch,
                            .is_page = true,
                            .fractal = build->params->words->inverse->fractal};
    for (int i = 0; i < times; i++) {
        if (!quads_draw(build->quads, build->gpu, &pass, error) || !cancel_check(error))
            return false;
        target_swap(&pages->done, &pages->scratch);
    }
    return true;
}

// Only the first pages shrink; the others are small already.
static Atlas shrunk(const Build *build, int halvings) {
    Atlas atlas = build->params->atlas;
    const int side = atlas.inner_side >> halvings, least = build->params->guide->side;
    atlas.inner_side = side > least ? side : least;
    return atlas;
}

// Each pass magnifies what the one before it left, so only the last need the finest texels.
static bool draw_live(const Build *build, Error *error) {
    const PagesParams *params = build->params;
    const double gain = -log(params->cut.ratio);
    const int full = (int)ceil(log(2.5) / gain);
    const int half = gain > log(4) ? 0 : (int)ceil(log(2) / gain);
    // Inside a solid attractor every step counts. Elsewhere, few paths last as long.
    const double share = params->cut.overlap > 0.9 ? 1.15 : 0.8;
    const int wanted = (int)ceil(share * params->reach / params->cut.steps);
    const int counts[] = {full, half, (int)greater(wanted - full - half, 2 - half)};
    Atlas from = shrunk(build, 2);
    for (int halvings = 2; halvings >= 0; halvings--) {
        if (counts[halvings] <= 0)
            continue;
        const Atlas to = shrunk(build, halvings);
        const int first = from.inner_side != to.inner_side, rest = counts[halvings] - first;
        if ((first > 0 && !draw_turn(build, LIVE, &from, &to, first, error)) ||
            (rest > 0 && !draw_turn(build, LIVE, &to, &to, rest, error)))
            return false;
        from = to;
    }
    return true;
}

bool pages_build(Pages *pages, Quads *quads, Gpu *gpu, const PagesParams *params, Error *error) {
    const Build build = {pages, quads, gpu, params,
                         params->words->inverse->fractal->geometry.system.group_count};
    // Room for another page, so that a film seldom has to allocate again.
    const int roomy = params->atlas.width + params->atlas.outer_side + 1,
              limit = gpu_device(gpu)->texture_size;
    const bool fits = params->atlas.width <= pages->done.capacity_width;
    const int width = fits ? pages->done.capacity_width : roomy < limit ? roomy : limit;
    if (!memory_reserve(&pages->turns, &pages->turn_capacity,
                        (size_t)build.groups * NEST_LEVELS_MAX, sizeof(int), error) ||
        !target_reserve(gpu, &pages->done, GL_RG32F, width, params->atlas.height, error) ||
        !target_reserve(gpu, &pages->scratch, GL_RG32F, width, params->atlas.height, error))
        return false;
    passes_set_filter(gpu, &pages->done);
    passes_set_filter(gpu, &pages->scratch);
    target_clear(&pages->done, 0);
    const int turns = assign_turns(&build);
    for (int turn = 1; turn <= turns; turn++)
        if (!draw_turn(&build, turn, &params->atlas, &params->atlas, 1, error))
            return false;
    return draw_live(&build, error);
}

void pages_release(Pages *pages) {
    target_release(&pages->done);
    target_release(&pages->scratch);
    free(pages->turns);
    *pages = (Pages){0};
}
