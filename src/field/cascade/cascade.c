// The escape buffer, built coarse to fine. docs/methods.md explains the whole.
#include <stdlib.h>

#include "base/memory.h"
#include "field/cascade/budget.h"
#include "field/cascade/finish.h"
#include "field/cascade/hops.h"
#include "field/cascade/pages.h"
#include "field/cascade/survey.h"
#include "field/method.h"

typedef struct {
    Inverse inverse;
    Nest *nests;
    size_t nest_capacity;
    Cut cut;
    Budget budget;
    Guide guide;
    BidStack stack;
    Words page_words, screen_words;
    Stamps page_stamps, screen_stamps;
    Finish finish;
    Pages pages;
    Target hop_table;
    Quads quads;
} Cascade;

static bool plan_pages(Cascade *cascade, const FieldRequest *request, int texture_size,
                       Error *error) {
    const Fractal *fractal = request->fractal;
    const int groups = fractal->geometry.system.group_count;
    return inverse_update(&cascade->inverse, fractal, error) &&
           memory_reserve(&cascade->nests, &cascade->nest_capacity, (size_t)groups, sizeof(Nest),
                          error) &&
           nest_fit(cascade->nests, fractal, error) &&
           words_start_groups(&cascade->page_words, &cascade->inverse, error) &&
           cut_choose(&cascade->page_words, &cascade->cut, error) &&
           budget_choose(&cascade->budget, request, cascade->nests, &cascade->page_words,
                         cascade->cut, texture_size, error) &&
           guide_reset(&cascade->guide, cascade->nests, groups, cascade->budget.guide_side,
                       error) &&
           survey_run(&cascade->guide, &cascade->page_words, cascade->cut.ratio, &cascade->stack,
                      &cascade->page_stamps, error);
}

static bool take_square(void *context, const Outcome *outcome, Error *error) {
    Cascade *cascade = context;
    finish_note(&cascade->finish, outcome);
    return stamps_add(&cascade->screen_stamps, outcome, error);
}

static bool plan_screen(Cascade *cascade, const FieldRequest *request, Error *error) {
    const Window *window = &request->window;
    // The best quality samples again through a mask, which can pass over single tiles only.
    const bool by_tiles = request->quality == QUALITY_BEST;
    const Descent descent = {.words = &cascade->screen_words,
                             .guide = &cascade->guide,
                             .cell = 1,
                             .width = window->width,
                             .height = window->height,
                             .leaf = FIELD_TILE,
                             .whole = !by_tiles,
                             .detail = &cascade->budget.detail,
                             .deliver = take_square,
                             .context = cascade};
    cascade->screen_stamps.count = 0;
    stamps_turn_to(&cascade->screen_stamps, -1, 0, by_tiles ? -1 : 0);
    return words_start_window(&cascade->screen_words, &cascade->inverse, window, error) &&
           finish_start(&cascade->finish, &cascade->inverse, &cascade->guide, window, error) &&
           descent_run(&descent, &cascade->stack, error) &&
           finish_decide(&cascade->finish, request->quality, descent.detail, error);
}

// The time up to which the screen reads the pages.
static double reach_of(const Cascade *cascade) {
    const double ceiling = cascade->inverse.fractal->ceiling;
    double earliest = ceiling;
    for (size_t i = 0; i < cascade->screen_stamps.count; i++) {
        const Stamp *stamp = &cascade->screen_stamps.items[i];
        if (stamp->word >= 0 && stamp->course != COURSE_EXIT)
            earliest = lesser(earliest, cascade->screen_words.items[stamp->word].time);
    }
    return ceiling - earliest;
}

static bool send_screen(Cascade *cascade, Gpu *gpu, bool is_brief, Error *error) {
    quads_begin(&cascade->quads, &cascade->budget.atlas, &cascade->pages.done);
    for (size_t i = 0; i < cascade->screen_stamps.count; i++) {
        Stamp stamp = cascade->screen_stamps.items[i];
        // The more general shader gives the same, and leaves one fewer to compile.
        if (is_brief && stamp.course == COURSE_PAGE)
            stamp.course = COURSE_NEST;
        if (!stamp_is_empty(&stamp) && !quads_add(&cascade->quads, &cascade->screen_words, &stamp,
                                                  stamp.rect, AFFINE_IDENTITY, error))
            return false;
    }
    return quads_end(&cascade->quads, gpu, error);
}

static bool prepare(void *state, Gpu *gpu, const FieldRequest *request, Error *error) {
    Cascade *cascade = state;
    if (!plan_pages(cascade, request, gpu_device(gpu)->texture_size, error) ||
        !plan_screen(cascade, request, error))
        return false;
    const PagesParams pages = {cascade->budget.atlas, &cascade->guide, &cascade->page_words,
                               &cascade->page_stamps, cascade->cut,    reach_of(cascade)};
    return hops_upload(&cascade->hop_table, gpu, &cascade->page_words, &pages.atlas, error) &&
           pages_build(&cascade->pages, &cascade->quads, gpu, &pages, error) &&
           send_screen(cascade, gpu, request->is_brief, error);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    Cascade *cascade = state;
    const QuadsPass pass = {.source = &cascade->pages.done,
                            .target = target,
                            .hop_table = &cascade->hop_table,
                            .hops = cascade->budget.hops,
                            .fractal = request->fractal,
                            .is_brief = request->is_brief,
                            .shift = shift,
                            .mask = mask};
    return quads_draw(&cascade->quads, gpu, &pass, error) &&
           finish_draw(&cascade->finish, shift, target, error);
}

static void release(void *state) {
    Cascade *cascade = state;
    inverse_release(&cascade->inverse);
    free(cascade->nests);
    guide_release(&cascade->guide);
    free(cascade->stack.bids);
    words_release(&cascade->page_words);
    words_release(&cascade->screen_words);
    stamps_release(&cascade->page_stamps);
    stamps_release(&cascade->screen_stamps);
    finish_release(&cascade->finish);
    pages_release(&cascade->pages);
    target_release(&cascade->hop_table);
    quads_release(&cascade->quads);
}

const Method method_cascade = {.check = budget_check,
                               .state_size = sizeof(Cascade),
                               .release = release,
                               .prepare = prepare,
                               .draw = draw,
                               .draws_blocks = true};
