#include "field/cascade/finish.h"

#include <stdlib.h>

#include "base/memory.h"
#include "field/rows.h"
#include "field/search.h"

enum { TRIALS = 300, TILE_PIXELS = FIELD_TILE * FIELD_TILE };

// The most maps that a pixel's search may apply, on average.
enum { PIXEL_WORK_MAX = 1500 };

// The mean error that may be left, in steps.
static const double TOLERANCE = 0.02;

bool finish_start(Finish *finish, const Inverse *inverse, const Guide *guide, const Window *window,
                  Error *error) {
    finish->inverse = inverse;
    finish->guide = guide;
    finish->locate = inverse_locate(inverse->fractal, window);
    finish->width = window->width;
    finish->height = window->height;
    finish->count = 0;
    finish->narrowed = 0;
    const size_t tiles =
        (size_t)(window->width / FIELD_TILE + 1) * (window->height / FIELD_TILE + 1);
    return memory_reserve(&finish->tiles, &finish->capacity, tiles, sizeof(Rect), error);
}

void finish_note(Finish *finish, const Outcome *outcome) {
    bool rough = outcome->narrowed;
    for (int i = 0; i < outcome->count; i++)
        rough = rough || outcome->bids[i].steep > 2 * finish->inverse->pace;
    const Rect rect = outcome->rect;
    if (!rough || outcome->saturated || rect.right - rect.left > FIELD_TILE ||
        rect.bottom - rect.top > FIELD_TILE)
        return;
    finish->tiles[finish->count++] = rect;
    finish->narrowed += outcome->narrowed;
}

static double bound(const void *context, int group, Point point) {
    const Guide *guide = context;
    return guide_high(guide, group, nest_point(&guide->nests[group], point));
}

static Search search_of(const Finish *finish, long budget) {
    return (Search){
        .inverse = finish->inverse, .budget = budget, .bound = bound, .context = finish->guide};
}

// What interpolating over a texel would miss at one pixel: a second difference of the field.
static bool try_pixel(const Finish *finish, Search *search, int trial, double texel, double *miss,
                      Error *error) {
    const Rect tile = finish->tiles[(size_t)(fmod(0.6180340 * trial, 1) * (double)finish->count)];
    const double turn = 2.39996 * trial;
    const Point pixel = {tile.left + fmod(0.7548777 * trial, 1) * (tile.right - tile.left),
                         tile.top + fmod(0.5698403 * trial, 1) * (tile.bottom - tile.top)};
    *miss = 0;
    for (int side = -1; side <= 1; side++) {
        const Point point = {pixel.x + side * texel / 2 * cos(turn),
                             pixel.y + side * texel / 2 * sin(turn)};
        Escape escape;
        if (!search_escape(search, finish->inverse->fractal->geometry.system.shown,
                           affine_apply(finish->locate, point), &escape, error))
            return false;
        *miss += side ? -escape.time / 2 : escape.time;
    }
    return true;
}

// Estimates the picture's mean error. Fails with a negative budget if pixels cost too much.
static bool estimate(const Finish *finish, Search *search, double texel, double *mean,
                     Error *error) {
    const double share = (double)finish->count * TILE_PIXELS / finish->width / finish->height;
    double total = 0;
    for (int done = 1; done <= TRIALS; done++) {
        double miss;
        search->budget += 3L * PIXEL_WORK_MAX;
        if (!try_pixel(finish, search, done, texel, &miss, error))
            return false;
        total += fabs(miss);
        *mean = share * total / done;
        // Most scenes are far within the tolerance, and that shows early.
        if (done == TRIALS / 4 && *mean < TOLERANCE / 8)
            break;
    }
    return true;
}

bool finish_decide(Finish *finish, Quality quality, const Detail *detail, Error *error) {
    const Inverse *inverse = finish->inverse;
    if (quality == QUALITY_DRAFT || inverse->fractal->field == FIELD_INDEX ||
        !inverse_is_quick(inverse))
        finish->count = 0;
    if (finish->count == 0)
        return true;
    Search search = search_of(finish, 20L * PIXEL_WORK_MAX);
    double mean = 0;
    // Hops make the texels finer. Among needles they often take a wrong word, and gain less.
    const double texel = detail->texel * (!detail->hops             ? 1
                                          : inverse_shears(inverse) ? 0.25
                                                                    : 0.06);
    const bool ok = estimate(finish, &search, texel, &mean, error);
    search_release(&search);
    // Overlapping words nearly tie, so dropping some of those loses little.
    const bool lost_words = !detail->overlaps && 50 * (size_t)finish->narrowed > finish->count;
    if (!ok || (mean < TOLERANCE && !lost_words))
        finish->count = 0;
    return ok || search.budget < 0;
}

typedef struct {
    const Finish *finish;
    Point shift;
    bool in_blocks;
} Work;

// A tile that turns out too dear is marked by a first sample of NAN.
static bool search_tile(const void *context, int index, Error *error) {
    const Work *work = context;
    const Finish *finish = work->finish;
    const Rect tile = finish->tiles[index];
    float *const first = finish->samples + (size_t)index * TILE_PIXELS;
    const Affine locate = finish->locate;
    const int width = tile.right - tile.left;
    Search search = search_of(finish, 20L * PIXEL_WORK_MAX * TILE_PIXELS);
    bool ok = true;
    for (int y = tile.top; ok && y < tile.bottom; y++) {
        const Point start =
            affine_apply(locate, (Point){0.5 + work->shift.x, y + 0.5 + work->shift.y});
        for (int x = tile.left; ok && x < tile.right; x++) {
            const Point point = {start.x + x * locate.a, start.y + x * locate.c};
            Escape escape;
            ok = search_escape(&search, finish->inverse->fractal->geometry.system.shown, point,
                               &escape, error);
            const int column = x - tile.left, row = y - tile.top;
            first[work->in_blocks ? row / 2 * 2 * width + column / 2 * 4 + row % 2 * 2 + column % 2
                                  : row * width + column] = (float)escape.time;
        }
    }
    search_release(&search);
    if (!ok)
        *first = NAN;
    return ok || search.budget < 0;
}

bool finish_draw(Finish *finish, Point shift, const Target *target, Error *error) {
    // Further samples of a pixel are only averaged, which hides such fine errors.
    const bool is_centred = shift.x == 0 && shift.y == 0;
    if (finish->count == 0 || (!is_centred && finish->narrowed == 0))
        return true;
    if (!memory_reserve(&finish->samples, &finish->sample_capacity, finish->count * TILE_PIXELS,
                        sizeof(float), error) ||
        !rows_run(search_tile, &(Work){finish, shift, field_is_blocks(target)}, (int)finish->count,
                  error))
        return false;
    const int span = field_is_blocks(target) ? 2 : 1;
    for (size_t i = 0; i < finish->count; i++) {
        const Rect tile = finish->tiles[i];
        const float *samples = finish->samples + i * TILE_PIXELS;
        if (!isnan(*samples))
            target_upload_part(target, tile.left / span, tile.top / span,
                               (tile.right - tile.left) / span, (tile.bottom - tile.top) / span,
                               span > 1 ? GL_RGBA : GL_RED, GL_FLOAT, samples);
    }
    return true;
}

void finish_release(Finish *finish) {
    free(finish->tiles);
    free(finish->samples);
    *finish = (Finish){0};
}
