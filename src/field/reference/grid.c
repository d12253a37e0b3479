// The tree, stopping where earlier results on a grid can be interpolated (Hepting, Prusinkiewicz
// and Saupe, 1991).

#include "base/cancel.h"
#include "base/memory.h"
#include "field/reference/square.h"
#include "field/rows.h"
#include "field/search.h"

enum { SIDE_MAX = 2048, DEPTH_MAX = 2000 };
// Maps applied to fill the grid: a minute's work.
static const long WORK_MAX = 4000000000;

typedef struct {
    Inverse inverse;
    int side;
    float *times; // a square for each group; NAN where not yet known
    size_t capacity;
} GridMethod;

static bool check(const FieldRequest *request, Error *error) {
    if (request->fractal->ceiling > DEPTH_MAX)
        return error_input(error,
                           "--method grid would not finish at depth %.0f; use --method "
                           "auto or a larger escape.precision",
                           request->fractal->depth);
    return square_check(request, "grid", SIDE_MAX, 1, (double)WORK_MAX / 4, error);
}

static double interpolate(const void *context, int group, Point point) {
    const GridMethod *grid = context;
    const size_t side = (size_t)grid->side;
    const SquareCell cell = square_cell(grid->side, point);
    const float *at = grid->times + (size_t)group * side * side + cell.index;
    return square_mix(cell, at[0], at[1], at[side], at[side + 1]);
}

static bool fill_texel(GridMethod *grid, EscapeSearch *search, int column, int row, Error *error) {
    const size_t side = (size_t)grid->side;
    for (int group = 0; group < grid->inverse.fractal->geometry.system.group_count; group++) {
        Escape escape;
        if (!search_escape(search, group, square_point(grid->side, column, row), &escape, error))
            return false;
        grid->times[((size_t)group * side + (size_t)row) * side + (size_t)column] =
            (float)escape.time;
    }
    return true;
}

// Paths lead outwards, so rings are filled from the rim in.
static bool fill(GridMethod *grid, EscapeSearch *search, Error *error) {
    for (int low = 0, high = grid->side - 1; low < high; low++, high--) {
        for (int i = 0; i < high - low; i++)
            if (!fill_texel(grid, search, low + i, low, error) ||
                !fill_texel(grid, search, high, low + i, error) ||
                !fill_texel(grid, search, high - i, high, error) ||
                !fill_texel(grid, search, low, high - i, error))
                return false;
        if (!cancel_check(error))
            return false;
    }
    return true;
}

static EscapeSearch search_of(const GridMethod *grid) {
    return (EscapeSearch){
        .inverse = &grid->inverse, .budget = WORK_MAX, .shortcut = interpolate, .context = grid};
}

static bool plan(void *state, const GpuDevice *device, const FieldRequest *request, Error *error) {
    (void)device;
    GridMethod *grid = state;
    grid->side = square_side(request, SIDE_MAX);
    const size_t count =
        (size_t)request->fractal->geometry.system.group_count * grid->side * grid->side;
    if (!inverse_update(&grid->inverse, request->fractal, error) ||
        !memory_reserve(&grid->times, &grid->capacity, count, sizeof *grid->times, error))
        return false;
    for (size_t i = 0; i < count; i++)
        grid->times[i] = NAN;
    EscapeSearch search = search_of(grid);
    const bool ok = fill(grid, &search, error);
    search_release(&search);
    return ok;
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)gpu, (void)mask;
    const EscapeSearch model = search_of(state);
    return rows_draw(search_run, &model, inverse_locate(request->fractal, &request->window), shift,
                     target, error);
}

static void release(void *state) {
    GridMethod *grid = state;
    inverse_release(&grid->inverse);
    free(grid->times);
}

const Method method_grid = {.check = check,
                            .state_size = sizeof(GridMethod),
                            .release = release,
                            .plan = plan,
                            .draw = draw};
