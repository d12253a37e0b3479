// The definition, per pixel, in doubles: the reference for every other method.
#include "field/rows.h"
#include "field/search.h"

// Maps applied for one frame: a few minutes' work.
static const double WORK_MAX = 3e10;
// Bounds the time that the check itself takes on a small picture.
static const double PIXEL_WORK_MAX = 2e5;

static double pixel_budget(const Window *window) {
    return fmin(WORK_MAX / window->width / window->height, PIXEL_WORK_MAX);
}

// The cost is exponential where pieces overlap, and only a trial shows how bad that is.
static bool check(const FieldRequest *request, Error *error) {
    enum { SIDE = 12 };
    const Window *window = &request->window;
    Inverse inverse = {0};
    EscapeSearch search = {.inverse = &inverse,
                           .budget = (long)(SIDE * SIDE * pixel_budget(window))};
    const Affine locate = inverse_locate(request->fractal, window);
    bool ok = inverse_update(&inverse, request->fractal, error);
    for (int row = 0; ok && row < SIDE; row++) {
        for (int column = 0; ok && column < SIDE; column++) {
            const Point pixel = {(column + 0.47) * window->width / SIDE,
                                 (row + 0.43) * window->height / SIDE};
            Escape escape;
            ok = search_escape(&search, request->fractal->geometry.system.shown,
                               affine_apply(locate, pixel), &escape, error);
        }
    }
    if (search.budget < 0)
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
                  "--method tree would not finish: at depth %.0f, too many paths stay in the disc. "
                  "Use --method auto, a larger escape.precision or a smaller --size",
                  request->fractal->depth);
    search_release(&search);
    inverse_release(&inverse);
    return ok;
}

static bool plan(void *state, const GpuDevice *device, const FieldRequest *request, Error *error) {
    (void)device;
    return inverse_update(state, request->fractal, error);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)gpu, (void)mask;
    // The check saw only a sample. A row may cost far more than the mean, but not without end.
    const EscapeSearch model = {
        .inverse = state, .budget = (long)(20 * pixel_budget(&request->window) * target->width)};
    return rows_draw(search_run, &model, inverse_locate(request->fractal, &request->window), shift,
                     target, error);
}

static void release(void *state) {
    inverse_release(state);
}

const Method method_tree = {
    .check = check, .state_size = sizeof(Inverse), .release = release, .plan = plan, .draw = draw};
