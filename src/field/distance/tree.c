// The distance to the attractor by branch and bound, per pixel, in doubles: the reference.

#include "base/memory.h"
#include "field/distance/piece.h"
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
    Pieces pieces; // the part of the search that all pixels share
    double pixel, budget;
} SharedPieces;

typedef struct {
    Affine to_pixels;
    int group;
    double gap, order;
} Branch;

typedef struct {
    const SharedPieces *shared;
    Branch *stack;
    size_t count, capacity;
    Point at, nearest;
    double least, work;
} NearestSearch;

static bool is_settled(const NearestSearch *search, double gap) {
    return gap >= search->least * (1 - FAR_TOLERANCE) - NEAR_TOLERANCE;
}

// Sorts the branch into the stack's part from `first` on, with the most promising on top.
static bool push_branch(NearestSearch *search, size_t first, Affine to_pixels, int group,
                        Error *error) {
    const Cloud *cloud = &search->shared->clouds.of[group];
    const Point at = search->at;
    search->work++;
    if (isnan(cloud->seed.x))
        return true;
    const double gap = piece_gap((Box){at.x, at.x, at.y, at.y}, to_pixels, cloud->box);
    if (is_settled(search, gap))
        return true;
    const Point seed = affine_apply(to_pixels, cloud->seed);
    if (point_distance(seed, at) < search->least) {
        search->least = point_distance(seed, at);
        search->nearest = seed;
    }
    if (!memory_reserve(&search->stack, &search->capacity, search->count + 1, sizeof(Branch),
                        error))
        return false;
    const double order = gap + point_distance(affine_apply(to_pixels, cloud->center), at);
    size_t place = search->count++;
    for (; place > first && search->stack[place - 1].order < order; place--)
        search->stack[place] = search->stack[place - 1];
    search->stack[place] = (Branch){to_pixels, group, gap, order};
    return true;
}

// The last pixel's nearest point is a good first bound for this one.
static bool search_at(NearestSearch *search, Point at, double budget, Error *error) {
    const Pieces *pieces = &search->shared->pieces;
    const System *system = search->shared->clouds.system;
    search->at = at;
    search->least = point_distance(at, search->nearest);
    for (size_t i = 0; i < pieces->count; i++)
        if (!push_branch(search, 0, pieces->items[i].to_pixels, pieces->items[i].group, error))
            return false;
    while (search->count > 0) {
        const Branch branch = search->stack[--search->count];
        const Group *group = &system->groups[branch.group];
        const size_t first = search->count;
        for (int i = 0; i < group->count && !is_settled(search, branch.gap); i++) {
            const Map *map = &system->maps[group->members[i]];
            if (!push_branch(search, first, affine_compose(branch.to_pixels, map->affine),
                             map->after, error))
                return false;
        }
        if (search->work > budget)
            return error_input(error, "--method tree would not finish: the maps overlap too much, "
                                      "or contract too slowly. Use --method auto");
    }
    return true;
}

static void shared_release(SharedPieces *shared) {
    pieces_release(&shared->pieces);
    clouds_release(&shared->clouds);
}

// Release the forest whether or not this succeeds.
static bool shared_init(SharedPieces *shared, const FieldRequest *request, Error *error) {
    const Window *window = &request->window;
    const System *system = &request->fractal->geometry.system;
    *shared =
        (SharedPieces){.pixel = affine_stretch(window->to_scene),
                       .budget = fmin(WORK_MAX / window->width / window->height, PIXEL_WORK_MAX)};
    const SplitParams params = {&shared->clouds, (Box){0, window->width, 0, window->height},
                                5 * fmax(window->width, window->height), SHARED_PIECES, false};
    Pieces whole = {0};
    bool finished;
    const bool ok = distance_check(request, error) && clouds_init(&shared->clouds, system, error) &&
                    pieces_start(&whole, system, window, error) &&
                    pieces_split(&whole, &params, &shared->pieces, &finished, error);
    pieces_release(&whole);
    return ok;
}

static bool tree_check(const FieldRequest *request, Error *error) {
    SharedPieces shared;
    NearestSearch search = {.shared = &shared, .nearest = {INFINITY, INFINITY}};
    bool ok = shared_init(&shared, request, error);
    for (int row = 0; row < PROBE_SIDE; row++)
        for (int column = 0; ok && column < PROBE_SIDE; column++)
            ok = search_at(&search,
                           (Point){(column + 0.47) * request->window.width / PROBE_SIDE,
                                   (row + 0.43) * request->window.height / PROBE_SIDE},
                           PROBE_SIDE * PROBE_SIDE * shared.budget, error);
    free(search.stack);
    shared_release(&shared);
    return ok;
}

// The check saw only a sample. A row may cost far more than the mean, but not without end.
static bool tree_run(const void *context, Point start, Point step, int count, float *samples,
                     Error *error) {
    const SharedPieces *shared = context;
    NearestSearch search = {.shared = shared, .nearest = {INFINITY, INFINITY}};
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok = search_at(&search, (Point){start.x + i * step.x, start.y + i * step.y},
                       20 * shared->budget * count, error);
        samples[i] = (float)(search.least * shared->pixel);
    }
    free(search.stack);
    return ok;
}

static bool tree_draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                      const Target *mask, const Target *target, Error *error) {
    (void)state, (void)gpu, (void)mask;
    SharedPieces shared;
    const bool ok = shared_init(&shared, request, error) &&
                    rows_draw(tree_run, &shared, AFFINE_IDENTITY, shift, target, error);
    shared_release(&shared);
    return ok;
}

const Method method_distance_tree = {.check = tree_check, .draw = tree_draw};
