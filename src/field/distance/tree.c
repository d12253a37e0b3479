// The distance to the attractor by branch and bound, per pixel, in doubles: the reference.
#include <stdlib.h>

#include "base/memory.h"
#include "field/distance/distance.h"
#include "field/distance/piece.h"
#include "field/method.h"
#include "field/rows.h"

// A result is too large by at most this many pixels, plus this share of itself.
#define NEAR_TOLERANCE 0.02
#define FAR_TOLERANCE 5e-4

// Maps applied for one frame, a few minutes' work; and for one pixel, on average.
#define WORK_MAX 5e9
#define PIXEL_WORK_MAX 1e5

enum { SHARED_PIECES = 32, PROBE_SIDE = 6 };

typedef struct {
    Clouds clouds; // for their boxes and seeds
    Pieces pieces; // the part of the descent that all pixels share
    double pixel, budget;
} Forest;

typedef struct {
    Affine to_pixels;
    int group;
    double gap, order;
} Branch;

typedef struct {
    const Forest *forest;
    Branch *stack;
    size_t count, capacity;
    Point at, nearest;
    double least, work;
} Walk;

static bool is_settled(const Walk *walk, double gap) {
    return gap >= walk->least * (1 - FAR_TOLERANCE) - NEAR_TOLERANCE;
}

// Sorts the branch into the stack's part from `first` on, with the most promising on top.
static bool push_branch(Walk *walk, size_t first, Affine to_pixels, int group, Error *error) {
    const Cloud *cloud = &walk->forest->clouds.of[group];
    const Point at = walk->at;
    walk->work++;
    if (isnan(cloud->seed.x))
        return true;
    const double gap = piece_gap((Box){at.x, at.x, at.y, at.y}, to_pixels, cloud->box);
    if (is_settled(walk, gap))
        return true;
    const Point seed = affine_apply(to_pixels, cloud->seed);
    if (point_distance(seed, at) < walk->least) {
        walk->least = point_distance(seed, at);
        walk->nearest = seed;
    }
    if (!memory_reserve(&walk->stack, &walk->capacity, walk->count + 1, sizeof(Branch), error))
        return false;
    const double order = gap + point_distance(affine_apply(to_pixels, cloud->center), at);
    size_t place = walk->count++;
    for (; place > first && walk->stack[place - 1].order < order; place--)
        walk->stack[place] = walk->stack[place - 1];
    walk->stack[place] = (Branch){to_pixels, group, gap, order};
    return true;
}

// The last pixel's nearest point is a good first bound for this one.
static bool walk_to(Walk *walk, Point at, double budget, Error *error) {
    const Pieces *pieces = &walk->forest->pieces;
    const System *system = walk->forest->clouds.system;
    walk->at = at;
    walk->least = point_distance(at, walk->nearest);
    for (size_t i = 0; i < pieces->count; i++)
        if (!push_branch(walk, 0, pieces->items[i].to_pixels, pieces->items[i].group, error))
            return false;
    while (walk->count > 0) {
        const Branch branch = walk->stack[--walk->count];
        const Group *group = &system->groups[branch.group];
        const size_t first = walk->count;
        for (int i = 0; i < group->count && !is_settled(walk, branch.gap); i++) {
            const Map *map = &system->maps[group->members[i]];
            if (!push_branch(walk, first, affine_compose(branch.to_pixels, map->affine), map->after,
                             error))
                return false;
        }
        if (walk->work > budget)
            return error_input(error, "--method tree would not finish: the maps overlap too much, "
                                      "or contract too slowly. Use --method auto");
    }
    return true;
}

static void forest_release(Forest *forest) {
    pieces_release(&forest->pieces);
    clouds_release(&forest->clouds);
}

// Release the forest whether or not this succeeds.
static bool forest_init(Forest *forest, const FieldRequest *request, Error *error) {
    const Window *window = &request->window;
    const System *system = &request->fractal->geometry.system;
    *forest = (Forest){.pixel = affine_stretch(window->to_scene),
                       .budget = fmin(WORK_MAX / window->width / window->height, PIXEL_WORK_MAX)};
    const SplitParams params = {&forest->clouds, (Box){0, window->width, 0, window->height},
                                5 * fmax(window->width, window->height), SHARED_PIECES, false};
    Pieces whole = {0};
    bool finished;
    const bool ok = distance_check(request, error) && clouds_init(&forest->clouds, system, error) &&
                    pieces_start(&whole, system, window, error) &&
                    pieces_split(&whole, &params, &forest->pieces, &finished, error);
    pieces_release(&whole);
    return ok;
}

static bool tree_check(const FieldRequest *request, Error *error) {
    Forest forest;
    Walk walk = {.forest = &forest, .nearest = {INFINITY, INFINITY}};
    bool ok = forest_init(&forest, request, error);
    for (int row = 0; row < PROBE_SIDE; row++)
        for (int column = 0; ok && column < PROBE_SIDE; column++)
            ok = walk_to(&walk,
                         (Point){(column + 0.47) * request->window.width / PROBE_SIDE,
                                 (row + 0.43) * request->window.height / PROBE_SIDE},
                         PROBE_SIDE * PROBE_SIDE * forest.budget, error);
    free(walk.stack);
    forest_release(&forest);
    return ok;
}

// The check saw only a sample. A row may cost far more than the mean, but not without end.
static bool tree_run(const void *context, Point start, Point step, int count, float *samples,
                     Error *error) {
    const Forest *forest = context;
    Walk walk = {.forest = forest, .nearest = {INFINITY, INFINITY}};
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok = walk_to(&walk, (Point){start.x + i * step.x, start.y + i * step.y},
                     20 * forest->budget * count, error);
        samples[i] = (float)(walk.least * forest->pixel);
    }
    free(walk.stack);
    return ok;
}

static bool tree_draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                      const Target *mask, const Target *target, Error *error) {
    (void)state, (void)gpu, (void)mask;
    Forest forest;
    const bool ok = forest_init(&forest, request, error) &&
                    rows_draw(tree_run, &forest, AFFINE_IDENTITY, shift, target, error);
    forest_release(&forest);
    return ok;
}

const Method method_distance_tree = {.check = tree_check, .draw = tree_draw};
