#include "field/cascade/exact_refine.h"

#include "base/memory.h"
#include "field/rows.h"
#include "field/search.h"

enum { TILE_PIXELS = FIELD_TILE * FIELD_TILE };

bool exact_refine_start(ExactRefine *refine, const Inverse *inverse, const BoundsGrid *grid,
                        const Window *window, Error *error) {
    refine->inverse = inverse;
    refine->grid = grid;
    refine->locate = inverse_locate(inverse->fractal, window);
    refine->width = window->width;
    refine->height = window->height;
    refine->count = 0;
    refine->narrowed = 0;
    const size_t tiles =
        (size_t)(window->width / FIELD_TILE + 1) * (window->height / FIELD_TILE + 1);
    return memory_reserve(&refine->tiles, &refine->capacity, tiles, sizeof(Rect), error);
}

void exact_refine_note(ExactRefine *refine, const QuadtreeLeaf *leaf) {
    bool rough = leaf->narrowed;
    for (int i = 0; i < leaf->count; i++)
        rough = rough || leaf->candidates[i].variation > 2 * refine->inverse->pace;
    const Rect rect = leaf->rect;
    if (!rough || leaf->saturated || rect.right - rect.left > FIELD_TILE ||
        rect.bottom - rect.top > FIELD_TILE)
        return;
    refine->tiles[refine->count++] = rect;
    refine->narrowed += leaf->narrowed;
}

static double bound(const void *context, int group, Point point) {
    const BoundsGrid *grid = context;
    return bounds_grid_high(grid, group, clipmap_point(&grid->clipmaps[group], point));
}

static EscapeSearch search_of(const ExactRefine *refine, long budget) {
    return (EscapeSearch){
        .inverse = refine->inverse, .budget = budget, .bound = bound, .context = refine->grid};
}

// What interpolating over a texel would miss at one pixel: a second difference of the field.
static bool try_pixel(const ExactRefine *refine, EscapeSearch *search, int trial, double texel,
                      double *miss, Error *error) {
    const Rect tile = refine->tiles[(size_t)(fmod(0.6180340 * trial, 1) * (double)refine->count)];
    const double pass_number = 2.39996 * trial;
    const Point pixel = {tile.left + fmod(0.7548777 * trial, 1) * (tile.right - tile.left),
                         tile.top + fmod(0.5698403 * trial, 1) * (tile.bottom - tile.top)};
    *miss = 0;
    for (int side = -1; side <= 1; side++) {
        const Point point = {pixel.x + side * texel / 2 * cos(pass_number),
                             pixel.y + side * texel / 2 * sin(pass_number)};
        Escape escape;
        if (!search_escape(search, refine->inverse->fractal->geometry.system.shown,
                           affine_apply(refine->locate, point), &escape, error))
            return false;
        *miss += side ? -escape.time / 2 : escape.time;
    }
    return true;
}

// Estimates the picture's mean error. Fails with a negative budget if pixels cost too much.
static bool estimate(const ExactRefine *refine, EscapeSearch *search, double texel, double *mean,
                     Error *error) {
    const double share = (double)refine->count * TILE_PIXELS / refine->width / refine->height;
    double total = 0;
    for (int done = 1; done <= REFINE_TRIALS; done++) {
        double miss;
        search->budget += 3L * REFINE_WORK_MAX;
        if (!try_pixel(refine, search, done, texel, &miss, error))
            return false;
        total += fabs(miss);
        *mean = share * total / done;
        // Most scenes are far within the tolerance, and that shows early.
        if (done == REFINE_TRIALS / 4 && *mean < REFINE_TOLERANCE / 8)
            break;
    }
    return true;
}

bool exact_refine_decide(ExactRefine *refine, Quality quality, const LevelOfDetail *detail,
                         Error *error) {
    const Inverse *inverse = refine->inverse;
    if (quality == QUALITY_DRAFT || inverse->fractal->field == FIELD_INDEX ||
        !inverse_contracts_fast(inverse))
        refine->count = 0;
    if (refine->count == 0)
        return true;
    EscapeSearch search = search_of(refine, 20L * REFINE_WORK_MAX);
    double mean = 0;

    const double texel = detail->texel * (!detail->hops             ? 1
                                          : inverse_shears(inverse) ? REFINE_NEEDLE_TEXEL
                                                                    : REFINE_HOP_TEXEL);
    const bool ok = estimate(refine, &search, texel, &mean, error);
    search_release(&search);
    // Overlapping words nearly tie, so dropping some of those loses little.
    const bool lost_words =
        !detail->overlaps && REFINE_NARROWED * (size_t)refine->narrowed > refine->count;
    if (!ok || (mean < REFINE_TOLERANCE && !lost_words))
        refine->count = 0;
    return ok || search.budget < 0;
}

typedef struct {
    const ExactRefine *refine;
    Point shift;
    bool in_blocks;
} RefinePass;

// A tile that turns out too dear is marked by a first sample of NAN.
static bool search_tile(const void *context, int index, Error *error) {
    const RefinePass *pass = context;
    const ExactRefine *refine = pass->refine;
    const Rect tile = refine->tiles[index];
    float *const first = refine->samples + (size_t)index * TILE_PIXELS;
    const Affine locate = refine->locate;
    const int width = tile.right - tile.left;
    EscapeSearch search = search_of(refine, 20L * REFINE_WORK_MAX * TILE_PIXELS);
    bool ok = true;
    for (int y = tile.top; ok && y < tile.bottom; y++) {
        const Point start =
            affine_apply(locate, (Point){0.5 + pass->shift.x, y + 0.5 + pass->shift.y});
        for (int x = tile.left; ok && x < tile.right; x++) {
            const Point point = {start.x + x * locate.a, start.y + x * locate.c};
            Escape escape;
            ok = search_escape(&search, refine->inverse->fractal->geometry.system.shown, point,
                               &escape, error);
            const int column = x - tile.left, row = y - tile.top;
            first[pass->in_blocks ? row / 2 * 2 * width + column / 2 * 4 + row % 2 * 2 + column % 2
                                  : row * width + column] = (float)escape.time;
        }
    }
    search_release(&search);
    if (!ok)
        *first = NAN;
    return ok || search.budget < 0;
}

bool exact_refine_draw(ExactRefine *refine, Point shift, const Target *target, Error *error) {
    // Further samples of a pixel are only averaged, which hides such fine errors.
    const bool is_centred = shift.x == 0 && shift.y == 0;
    if (refine->count == 0 || (!is_centred && refine->narrowed == 0))
        return true;
    if (!memory_reserve(&refine->samples, &refine->sample_capacity, refine->count * TILE_PIXELS,
                        sizeof(float), error) ||
        !rows_run(search_tile, &(RefinePass){refine, shift, field_is_blocks(target)},
                  (int)refine->count, error))
        return false;
    const int span = field_is_blocks(target) ? 2 : 1;
    for (size_t i = 0; i < refine->count; i++) {
        const Rect tile = refine->tiles[i];
        const float *samples = refine->samples + i * TILE_PIXELS;
        if (!isnan(*samples))
            target_upload_part(target, tile.left / span, tile.top / span,
                               (tile.right - tile.left) / span, (tile.bottom - tile.top) / span,
                               span > 1 ? GL_RGBA : GL_RED, GL_FLOAT, samples);
    }
    return true;
}

void exact_refine_release(ExactRefine *refine) {
    free(refine->tiles);
    free(refine->samples);
    *refine = (ExactRefine){0};
}
