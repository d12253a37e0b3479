#include "field/cascade/exact_refine.h"

#include "base/memory.h"
#include "field/address.h"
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

static bool has_addresses(const ExactRefine *refine) {
    return refine->inverse->fractal->field == FIELD_INDEX;
}

// The floats that a tile's samples may take. An address comes before its time.
static size_t tile_floats(const ExactRefine *refine) {
    return has_addresses(refine) ? 2 * TILE_PIXELS : TILE_PIXELS;
}

void exact_refine_note(ExactRefine *refine, const QuadtreeLeaf *leaf) {
    bool rough = leaf->narrowed;
    for (int i = 0; i < leaf->count && !has_addresses(refine); i++)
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

typedef struct {
    double texel, tolerance; // in pixels; in steps
    double error, work;      // found: the picture's mean error, and the maps that a pixel takes
} Trial;

// Fails with a negative budget if pixels cost too much.
static bool estimate(const ExactRefine *refine, EscapeSearch *search, Trial *trial, Error *error) {
    const double share = (double)refine->count * TILE_PIXELS / refine->width / refine->height;
    double total = 0;
    long spent = 0;
    for (int done = 1; done <= REFINE_TRIALS; done++) {
        double miss;
        search->budget += 3 * refine->work;
        const long before = search->budget;
        if (!try_pixel(refine, search, done, trial->texel, &miss, error))
            return false;
        total += fabs(miss);
        spent += before - search->budget;
        trial->error = share * total / done;
        trial->work = (double)spent / (3 * done);
        // Most scenes are far within the tolerance, and that shows early.
        if (done == REFINE_TRIALS / 4 && trial->error < trial->tolerance / 8)
            break;
    }
    return true;
}

// Whether the field may have detail that is worth a trial.
static bool needs_error_trial(const Inverse *inverse, const FieldRequest *request,
                              const Budget *budget, CutSet cut) {
    if (request->quality == QUALITY_DRAFT)
        return false;
    // Addresses are not filtered, so they are searched at the centres of footprints too.
    if (inverse->fractal->field == FIELD_INDEX)
        return true;
    if (request->footprint > 0)
        return false;
    if (inverse_contracts_fast(inverse))
        return true;
    // A trial is dear under slow maps, and hops resolve those whose pieces are round and apart.
    return !request->skips_refining && !budget->is_blob &&
           (inverse_shears(inverse) || cut.overlap > DENSE_OVERLAP);
}

// A pixel's share of a fixed allowance for the frame. So a small picture is searched, and a large
// one, whose words are longer and whose errors are fewer, may not be.
static long shared_work(const ExactRefine *refine) {
    const System *system = &refine->inverse->fractal->geometry.system;
    const double members = system->groups[system->shown].count;
    const double maps = REFINE_FRAME_WORK * members / (members + REFINE_FORK_WORK);
    return (long)lesser(maps / (double)(refine->count * TILE_PIXELS), REFINE_PIXEL_WORK);
}

// The pixels that a texel spans once the hops have magnified it.
static double final_texel(const Inverse *inverse, const LevelOfDetail *detail) {
    if (!detail->hops)
        return detail->texel;
    return detail->texel * (inverse_shears(inverse) ? REFINE_NEEDLE_TEXEL : REFINE_HOP_TEXEL);
}

// Whether the search is worth its cost, if the trial has shown that it can be afforded.
static bool is_needed(const ExactRefine *refine, const LevelOfDetail *detail, Trial trial) {
    // Overlapping words nearly tie, so dropping some loses little, unless they have addresses.
    const bool lost_words =
        !detail->overlaps && REFINE_NARROWED * (size_t)refine->narrowed > refine->count;
    return trial.error >= trial.tolerance || lost_words || has_addresses(refine);
}

bool exact_refine_decide(ExactRefine *refine, const FieldRequest *request, const Budget *budget,
                         CutSet cut, Error *error) {
    const Inverse *inverse = refine->inverse;
    if (!needs_error_trial(inverse, request, budget, cut))
        refine->count = 0;
    if (refine->count == 0)
        return true;
    const bool is_fast = inverse_contracts_fast(inverse);
    const long share = request->skips_refining ? 0 : shared_work(refine);
    // Without the search, an address at a pixel's centre may be wrong in all its last digits.
    const bool must_finish = has_addresses(refine) ? request->footprint == 0 : is_fast;
    refine->work = must_finish && share < REFINE_WORK_MAX ? REFINE_WORK_MAX : share;

    Trial trial = {.texel = final_texel(inverse, &budget->detail),
                   .tolerance = is_fast ? REFINE_TOLERANCE
                                        : REFINE_SLOW_TOLERANCE * inverse->fractal->depth};
    EscapeSearch search =
        search_of(refine, (is_fast ? REFINE_CREDIT : REFINE_SLOW_CREDIT) * refine->work);
    const bool ok = estimate(refine, &search, &trial, error);
    search_release(&search);
    // A flat map draws hairlines, which neither the trial nor the drawn field can be trusted to
    // show.
    const bool finds_hairlines =
        inverse->flatness < HAIRLINE_FLATNESS && trial.work < HAIRLINE_WORK_SHARE * (double)share;
    refine->sifts = !is_fast && !has_addresses(refine) && !finds_hairlines;
    if (!ok || !(finds_hairlines || is_needed(refine, &budget->detail, trial)))
        refine->count = 0;
    return ok || search.budget < 0;
}

typedef struct {
    const ExactRefine *refine;
    Point shift;
    bool in_blocks;
} RefinePass;

// What the GPU drew at a pixel, or at the nearest one in the picture.
static float drawn_at(const RefinePass *pass, int x, int y) {
    const ExactRefine *refine = pass->refine;
    const size_t at =
        field_sample_index(pass->in_blocks, (int)lesser(greater(x, 0), refine->width - 1),
                           (int)lesser(greater(y, 0), refine->height - 1), refine->width);
    return refine->drawn[pass->in_blocks ? at : 4 * at];
}

// Whether the drawn field is so straight through a pixel, every way, that it can be trusted there.
static bool is_straight(const RefinePass *pass, int x, int y) {
    static const int ways[][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
    const double most = REFINE_BEND * pass->refine->inverse->fractal->depth;
    const float twice = 2 * drawn_at(pass, x, y);
    for (int i = 0; i < COUNT_OF(ways); i++) {
        const int across = ways[i][0], down = ways[i][1];
        if (fabsf(drawn_at(pass, x - across, y - down) + drawn_at(pass, x + across, y + down) -
                  twice) > most)
            return false;
    }
    return true;
}

// A tile that turns out too dear is marked by a first sample of NAN.
static bool search_tile(const void *context, int index, Error *error) {
    const RefinePass *pass = context;
    const ExactRefine *refine = pass->refine;
    const Rect tile = refine->tiles[index];
    float *const first = refine->samples + (size_t)index * tile_floats(refine);
    const Affine locate = refine->locate;
    const int width = tile.right - tile.left;
    EscapeSearch search = search_of(refine, REFINE_CREDIT * refine->work * TILE_PIXELS);
    bool ok = true;
    for (int y = tile.top; ok && y < tile.bottom; y++) {
        const Point start =
            affine_apply(locate, (Point){0.5 + pass->shift.x, y + 0.5 + pass->shift.y});
        for (int x = tile.left; ok && x < tile.right; x++) {
            const Point point = {start.x + x * locate.a, start.y + x * locate.c};
            Escape escape = {0};
            if (refine->sifts && is_straight(pass, x, y))
                escape.time = drawn_at(pass, x, y);
            else
                ok = search_escape(&search, refine->inverse->fractal->geometry.system.shown, point,
                                   &escape, error);
            const size_t at =
                field_sample_index(pass->in_blocks, x - tile.left, y - tile.top, width);
            if (has_addresses(refine) && pass->in_blocks) {
                first[at] =
                    address_pack(escape.address, escape.time / refine->inverse->fractal->ceiling);
            } else if (has_addresses(refine)) {
                first[2 * at] = (float)escape.address;
                first[2 * at + 1] = (float)escape.time;
            } else {
                first[at] = (float)escape.time;
            }
        }
    }
    search_release(&search);
    if (!ok)
        *first = NAN;
    return ok || search.budget < 0;
}

// This waits for the GPU, which is brief beside the search that it saves.
static bool read_drawn(ExactRefine *refine, Gpu *gpu, const Target *target, Error *error) {
    if (!memory_reserve(&refine->drawn, &refine->drawn_capacity,
                        4 * (size_t)target->width * (size_t)target->height, sizeof(float), error))
        return false;
    gpu->counts.stalls++;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
    glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_FLOAT, refine->drawn);
    return true;
}

bool exact_refine_draw(ExactRefine *refine, Gpu *gpu, Point shift, const Target *target,
                       Error *error) {
    // Further samples of a pixel are only averaged, which hides such fine errors.
    const bool is_centred = shift.x == 0 && shift.y == 0;
    if (refine->count == 0 || (!is_centred && refine->narrowed == 0))
        return true;
    if ((refine->sifts && !read_drawn(refine, gpu, target, error)) ||
        !memory_reserve(&refine->samples, &refine->sample_capacity,
                        refine->count * tile_floats(refine), sizeof(float), error) ||
        !rows_run(search_tile, &(RefinePass){refine, shift, field_is_blocks(target)},
                  (int)refine->count, error))
        return false;
    const int span = field_is_blocks(target) ? 2 : 1;
    const GLenum layout = span > 1 ? GL_RGBA : has_addresses(refine) ? GL_RG : GL_RED;
    for (size_t i = 0; i < refine->count; i++) {
        const Rect tile = refine->tiles[i];
        const float *samples = refine->samples + i * tile_floats(refine);
        if (!isnan(*samples))
            target_upload_part(target, tile.left / span, tile.top / span,
                               (tile.right - tile.left) / span, (tile.bottom - tile.top) / span,
                               layout, GL_FLOAT, samples);
    }
    return true;
}

void exact_refine_release(ExactRefine *refine) {
    free(refine->tiles);
    free(refine->samples);
    free(refine->drawn);
    *refine = (ExactRefine){0};
}
