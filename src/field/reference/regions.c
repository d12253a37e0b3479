// One map per step, chosen by the region that the point lies in (Prusinkiewicz and Sandness,
// 1988). A map's region is where it leaves a point nearer the disc's centre than the others do.
// That is exact only where the pieces are alike and well apart; elsewhere times come out too low.
#include "field/inverse.h"
#include "field/rows.h"

// Maps applied for one frame, if every path were as long as it can be.
static const double WORK_MAX = 1e11;

static bool check(const FieldRequest *request, Error *error) {
    const Fractal *fractal = request->fractal;
    if (fractal->field == FIELD_INDEX)
        return error_input(error, "--method regions keeps no addresses, so it cannot draw an index "
                                  "field; use --method auto or tree");
    const double pixels = (double)request->window.width * request->window.height;
    return pixels * fractal->ceiling * fractal->geometry.system.map_count <= WORK_MAX ||
           error_input(error,
                       "--method regions would not finish at depth %.0f; use --method auto, a "
                       "larger escape.precision or a smaller --size",
                       fractal->depth);
}

static double follow(const Inverse *inverse, Point point) {
    const Fractal *fractal = inverse->fractal;
    const Group *group = &inverse->groups[fractal->geometry.system.shown];
    double time = 0;
    for (double square = point_square(point); square < 1 && time < fractal->ceiling;) {
        const InverseMap *chosen = NULL;
        double least = INFINITY;
        for (int i = 0; i < group->count; i++) {
            const InverseMap *map = &inverse->maps[group->members[i]];
            const double next = point_square(affine_apply(map->back, point));
            if (next < least) {
                least = next;
                chosen = map;
            }
        }
        if (!chosen)
            break;
        time += chosen->steps * (least < 1 ? 1 : inverse_residual(square, least));
        point = affine_apply(chosen->back, point);
        square = least;
        group = &inverse->groups[chosen->after];
    }
    return fmin(time, fractal->ceiling);
}

static bool run(const void *context, Point start, Point step, int count, float *samples,
                Error *error) {
    (void)error;
    for (int i = 0; i < count; i++)
        samples[i] = (float)follow(context, (Point){start.x + i * step.x, start.y + i * step.y});
    return true;
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)gpu, (void)mask;
    return inverse_update(state, request->fractal, error) &&
           rows_draw(run, state, inverse_locate(request->fractal, &request->window), shift, target,
                     error);
}

static void release(void *state) {
    inverse_release(state);
}

const Method method_regions = {
    .check = check, .state_size = sizeof(Inverse), .release = release, .draw = draw};
