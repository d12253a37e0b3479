// The escape buffer of 1995 (Hepting and Hart, figures 3 and 4): fixed-point times with eight
// fractional bits, updated in place.
#include <stdint.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "field/reference/square.h"
#include "field/rows.h"

enum { SIDE_MAX = 2048, ONE = 256 };
static const double WORK_MAX = 2e10;

typedef struct {
    Inverse inverse;
    int side;
    int32_t *times; // a square for each group
    size_t capacity;
} InplaceMethod;

static bool check(const FieldRequest *request, Error *error) {
    return square_check(request, "inplace", SIDE_MAX, square_passes(request->fractal), WORK_MAX,
                        error);
}

static double interpolate(const InplaceMethod *squares, int group, Point point) {
    const size_t side = (size_t)squares->side;
    const SquareCell cell = square_cell(squares->side, point);
    const int32_t *at = squares->times + (size_t)group * side * side + cell.index;
    return square_mix(cell, at[0], at[1], at[side], at[side + 1]);
}

// The first pass gives the residual, and each later one extends every path by a map.
static int32_t best_time(const InplaceMethod *squares, const Group *group, Point point,
                         bool first) {
    const double square = point_square(point);
    double best = 0;
    for (int i = 0; i < group->count && square < 1; i++) {
        const InverseMap *map = &squares->inverse.maps[group->members[i]];
        const Point next = affine_apply(map->back, point);
        double time = 0;
        if (point_square(next) < 1)
            time = ONE * map->steps + (first ? 0 : interpolate(squares, map->after, next));
        else if (first)
            time = ONE * map->steps * inverse_residual(square, point_square(next));
        best = time > best ? time : best;
    }
    return (int32_t)lround(fmin(best, ONE * (squares->inverse.fractal->ceiling + 1)));
}

// Returns whether anything changed.
static bool pass(const InplaceMethod *squares, bool first) {
    const System *system = &squares->inverse.fractal->geometry.system;
    int32_t *texel = squares->times;
    bool changed = first;
    for (int group = 0; group < system->group_count; group++) {
        for (int row = 0; row < squares->side; row++) {
            for (int column = 0; column < squares->side; column++, texel++) {
                const int32_t time = best_time(squares, &system->groups[group],
                                               square_point(squares->side, column, row), first);
                if (first || time > *texel) {
                    *texel = time;
                    changed = true;
                }
            }
        }
    }
    return changed;
}

static bool plan(void *state, const GpuDevice *device, const FieldRequest *request, Error *error) {
    (void)device;
    InplaceMethod *squares = state;
    squares->side = square_side(request, SIDE_MAX);
    const size_t count =
        (size_t)request->fractal->geometry.system.group_count * squares->side * squares->side;
    if (!inverse_update(&squares->inverse, request->fractal, error) ||
        !memory_reserve(&squares->times, &squares->capacity, count, sizeof(int32_t), error))
        return false;
    const int passes = (int)square_passes(request->fractal);
    for (int done = 0; done <= passes && pass(squares, done == 0); done++)
        if (!cancel_check(error))
            return false;
    return true;
}

static bool run(const void *context, Point start, Point step, int count, float *samples,
                Error *error) {
    (void)error;
    const InplaceMethod *squares = context;
    const Fractal *fractal = squares->inverse.fractal;
    for (int i = 0; i < count; i++) {
        const Point point = {start.x + i * step.x, start.y + i * step.y};
        const double time = point_square(point) < 1
                                ? interpolate(squares, fractal->geometry.system.shown, point) / ONE
                                : 0;
        samples[i] = (float)fmin(fmax(time, 0), fractal->ceiling);
    }
    return true;
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)gpu, (void)mask;
    return rows_draw(run, state, inverse_locate(request->fractal, &request->window), shift, target,
                     error);
}

static void release(void *state) {
    InplaceMethod *squares = state;
    inverse_release(&squares->inverse);
    free(squares->times);
}

const Method method_inplace = {.check = check,
                               .state_size = sizeof(InplaceMethod),
                               .release = release,
                               .plan = plan,
                               .draw = draw};
