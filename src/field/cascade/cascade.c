// The escape buffer, built coarse to fine. docs/methods.md explains the whole.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/memory.h"
#include "base/stop.h"
#include "field/cascade/cut.h"
#include "field/cascade/finish.h"
#include "field/cascade/quads.h"
#include "field/cascade/survey.h"
#include "field/method.h"
#include "field/passes.h"

double K[32] = {1.5,
                0.01,
                0.1,
                4,
                /*4 texel*/ 0.3,
                /*5 steep*/ 1.2,
                /*6 side*/ 256,
                /*7 outer*/ 64,
                /*8 guide*/ 32,
                /*9 guide outer*/ 8,
                /*10 waste*/ 3,
                /*11 coarse sweeps*/ 2,
                /*12 full*/ 16,
                /*13 half*/ 4,
                /*14 safety*/ 1.2,
                /*15 leaf*/ 16,
                /*16*/ 0.8,
                /*17 beam*/ 32,
                /*18 overlap*/ 2.4,
                /*19 tolerance*/ 0.015};
double T[16];
static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

typedef struct {
    Inverse inverse;
    Nest *nests;
    size_t nest_capacity;
    Words page_words, screen_words;
    Cut cut;
    Guide guide;
    BidStack stack;
    Stamps page_plan, screen_plan;
    Atlas atlas; // at full size
    Quads quads;
    Finish finish;
    Target done, scratch;
} Cascade;

static bool check(const FieldRequest *request, Error *error) {
    (void)request, (void)error;
    return true;
}

static bool take_square(void *context, const Outcome *outcome, Error *error) {
    Cascade *cascade = context;
    finish_note(&cascade->finish, outcome);
    return stamps_add(&cascade->screen_plan, outcome, error);
}

static bool plan_screen(Cascade *cascade, const FieldRequest *request, Error *error) {
    const Window *window = &request->window;
    const Cut cut = cascade->cut;
    Detail detail = {.inner_side = cascade->atlas.inner_side,
                     .outer_side = cascade->atlas.outer_side,
                     .texel = K[4],
                     .steep = K[5] * cascade->inverse.pace,
                     .round = greater(cut.ratio, 0.5),
                     .beam = (int)K[17],
                     .ceiling = request->fractal->kind == FIELD_INDEX ? INFINITY
                                                                      : request->fractal->ceiling};
    if (cut.overlap > 1) {
        const double pixels = 2 * cascade->nests[request->fractal->system.shown].half *
                              request->fractal->disc.radius / affine_stretch(window->to_scene);
        const double whole = fmin(pixels, fmax(window->width, window->height)) / detail.inner_side;
        detail.texel = fmax(detail.texel, whole * pow(cut.ratio, log(K[18]) / log(cut.overlap)));
    }
    const Descent descent = {.words = &cascade->screen_words,
                             .guide = &cascade->guide,
                             .cell = 1,
                             .width = window->width,
                             .height = window->height,
                             .leaf = (int)K[15],
                             .whole = true,
                             .detail = &detail,
                             .deliver = take_square,
                             .context = cascade};
    stamps_turn_to(&cascade->screen_plan, 0, 0, 0);
    cascade->screen_plan.count = 0;
    return words_start_window(&cascade->screen_words, &cascade->inverse, window, error) &&
           finish_start(&cascade->finish, &cascade->inverse, &cascade->guide, window, error) &&
           descent_run(&descent, &cascade->stack, error) &&
           finish_decide(&cascade->finish, detail.texel, error);
}

static Atlas atlas_at(const Cascade *cascade, int shrink, int limit) {
    return atlas_lay_out(cascade->nests, cascade->inverse.fractal->system.group_count,
                         cascade->atlas.inner_side >> shrink, cascade->atlas.outer_side >> shrink,
                         limit);
}

static bool batch_pages(Cascade *cascade, Gpu *gpu, const Atlas *from, const Atlas *to,
                        Error *error) {
    quads_begin(&cascade->quads, from, &cascade->done);
    for (size_t i = 0; i < cascade->page_plan.count; i++) {
        const Stamp *stamp = &cascade->page_plan.items[i];
        if (stamp_is_empty(stamp))
            continue;
        const int level = stamp->page_level, tiles = guide_side(&cascade->guide, level);
        const int texels = atlas_side(to, level) / tiles;
        const Point corner = atlas_corner(to, stamp->page_group, level);
        const int x = (int)corner.x, y = (int)corner.y;
        const Rect r = stamp->rect;
        const int hole = level > 0 ? tiles / 4 : 0;
        const Rect pixels = {x + r.left * texels, y + r.top * texels,
                             x + r.right * texels + (r.right == tiles || r.right == hole),
                             y + r.bottom * texels + (r.bottom == tiles || r.bottom == hole)};
        if (!quads_add(&cascade->quads, &cascade->page_words, stamp, pixels,
                       affine_invert(atlas_place(to, stamp->page_group, level)), error))
            return false;
    }
    return quads_end(&cascade->quads, gpu, error);
}

static bool build_pages(Cascade *cascade, Gpu *gpu, Error *error) {
    const Fractal *fractal = cascade->inverse.fractal;
    double earliest = fractal->ceiling;
    for (size_t i = 0; i < cascade->screen_plan.count; i++) {
        const Stamp *stamp = &cascade->screen_plan.items[i];
        if (stamp->word >= 0 && stamp->course != COURSE_EXIT)
            earliest = lesser(earliest, cascade->screen_words.items[stamp->word].time);
    }
    const double gain = -log(cascade->cut.ratio);
    const int full = (int)ceil(log(K[12]) / gain), half = (int)ceil(log(K[13]) / gain);
    const int passes = (int)ceil(K[14] * (fractal->ceiling - earliest) / cascade->cut.steps);
    const int limit = gpu_device(gpu)->texture_size;
    T[8] = passes;
    target_clear(&cascade->done, 0);
    for (int left = passes > 0 ? passes : 1, from = 2, batched = -1; left > 0; left--) {
        const int to = left <= full ? 0 : left <= full + half ? 1 : 2;
        const Atlas source = atlas_at(cascade, from, limit), target = atlas_at(cascade, to, limit);
        if (batched != 3 * from + to && !batch_pages(cascade, gpu, &source, &target, error))
            return false;
        batched = 3 * from + to;
        from = to;
        const QuadsPass pass = {
            .source = &cascade->done, .target = &cascade->scratch, .ceiling = 4 * fractal->ceiling};
        if (!quads_draw(&cascade->quads, gpu, &pass, error) || !stop_check(error))
            return false;
        target_swap(&cascade->done, &cascade->scratch);
    }
    return true;
}

static bool batch_screen(Cascade *cascade, Gpu *gpu, Error *error) {
    quads_begin(&cascade->quads, &cascade->atlas, &cascade->done);
    for (size_t i = 0; i < cascade->screen_plan.count; i++) {
        const Stamp *stamp = &cascade->screen_plan.items[i];
        if (!stamp_is_empty(stamp) && !quads_add(&cascade->quads, &cascade->screen_words, stamp,
                                                 stamp->rect, AFFINE_IDENTITY, error))
            return false;
    }
    return quads_end(&cascade->quads, gpu, error);
}

static void stats(const Stamps *plan, double *out) {
    out[0] = out[1] = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const Rect r = plan->items[i].rect;
        out[0] += r.left != r.right;
        out[1] += (r.right - r.left) * (r.bottom - r.top);
    }
}

static bool prepare(void *state, Gpu *gpu, const FieldRequest *request, Error *error) {
    Cascade *cascade = state;
    const int groups = request->fractal->system.group_count;
    const int limit = gpu_device(gpu)->texture_size;
    double t = now();
#define LAP(i) (T[i] = now() - t, t = now(), true)
    if (!inverse_update(&cascade->inverse, request->fractal, error) ||
        !memory_reserve(&cascade->nests, &cascade->nest_capacity, (size_t)groups, sizeof(Nest),
                        error) ||
        !nest_fit(cascade->nests, request->fractal, error) ||
        !words_start_groups(&cascade->page_words, &cascade->inverse, error) ||
        !cut_choose(&cascade->page_words, &cascade->cut, error) || !LAP(0))
        return false;
    cascade->atlas = atlas_lay_out(cascade->nests, groups, (int)K[6], (int)K[7], limit);
    if (!guide_reset(&cascade->guide, cascade->nests, groups, (int)K[8], (int)K[9], error) ||
        !survey_run(&cascade->guide, &cascade->page_words, cascade->cut.ratio, &cascade->stack,
                    &cascade->page_plan, error) ||
        !LAP(1) || !LAP(2) || !plan_screen(cascade, request, error) || !LAP(3))
        return false;
    stats(&cascade->page_plan, T + 4);
    stats(&cascade->screen_plan, T + 6);
    T[9] = cascade->cut.ratio;
    const int width = (cascade->atlas.width + 1023) / 1024 * 1024;
    if (!target_reserve(gpu, &cascade->done, GL_R32F, width, cascade->atlas.height, error) ||
        !target_reserve(gpu, &cascade->scratch, GL_R32F, width, cascade->atlas.height, error))
        return false;
    passes_set_filter(gpu, &cascade->done);
    passes_set_filter(gpu, &cascade->scratch);
    return build_pages(cascade, gpu, error) && batch_screen(cascade, gpu, error);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    Cascade *cascade = state;
    const QuadsPass pass = {&cascade->done, target, request->fractal->ceiling, shift, mask};
    return quads_draw(&cascade->quads, gpu, &pass, error) &&
           finish_draw(&cascade->finish, shift, target, error);
}

static void release(void *state) {
    Cascade *cascade = state;
    inverse_release(&cascade->inverse);
    free(cascade->nests);
    words_release(&cascade->page_words);
    words_release(&cascade->screen_words);
    guide_release(&cascade->guide);
    free(cascade->stack.bids);
    stamps_release(&cascade->page_plan);
    stamps_release(&cascade->screen_plan);
    finish_release(&cascade->finish);
    quads_release(&cascade->quads);
    target_release(&cascade->done);
    target_release(&cascade->scratch);
}

const Method method_cascade = {"cascade", check, sizeof(Cascade), release, prepare, draw};
