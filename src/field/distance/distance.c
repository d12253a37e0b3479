// The distance buffer, which Hepting and Hart leave open. The attractor is cut into the pieces
// that matter to the window, each piece is drawn forward as a cloud of true points, and every
// pixel then finds the nearest of those.
#include "field/distance/plot.h"
#include "gpu/program.h"

typedef struct {
    NearestGrid grid;
    Target nearest;
} DistanceMethod;

// Asks for the clouds that these pieces need, and forecasts what drawing them costs.
static double want_pieces(Plot *plot, const Pieces *pieces) {
    double cost = 0;
    clouds_forget(&plot->clouds);
    for (size_t i = 0; i < pieces->count; i++) {
        const Piece *piece = &pieces->items[i];
        const int level = plot_level(plot, piece);
        clouds_want(&plot->clouds, piece->group, level);
        cost += PIECE_COST + POINT_COST * clouds_forecast(&plot->clouds, piece->group, level);
    }
    return cost + clouds_work(&plot->clouds);
}

// Small pieces need only small clouds, but where they overlap, each is drawn in vain. Tries each
// size from large to small, and leaves in `best` the cheapest that costs less than `*cost`.
static bool choose_pieces(Plot *plot, const Pieces *whole, Pieces *best, double *cost,
                          Error *error) {
    const double area = plot->window.xmax * plot->window.ymax;
    SplitParams params = {&plot->clouds, plot->window, FINEST_CELLS * pow(PLAN_FACTOR, PLANS - 1),
                          0, false};
    Pieces trials[2] = {0};
    const Pieces *coarser = whole;
    bool ok = true, finished = true;
    for (int plan = 0; ok && finished && plan < PLANS; plan++) {
        Pieces *trial = &trials[plan % 2];
        params.most = (size_t)fmin(*cost / PIECE_COST / 8, 20000 + area / 16) + 1;
        ok = pieces_split(coarser, &params, trial, &finished, error);
        const double trial_cost = ok && finished ? want_pieces(plot, trial) : INFINITY;
        if (trial_cost < *cost) {
            *cost = trial_cost;
            params.most = trial->count;
            ok = pieces_split(trial, &params, best, &finished, error);
        }
        coarser = trial;
        params.cells /= PLAN_FACTOR;
    }
    pieces_release(&trials[0]);
    pieces_release(&trials[1]);
    return ok;
}

// The depth-first search looks only inside its window, so it is given a wider one.
static bool draw_overlap(Plot *plot, const Pieces *whole, Error *error) {
    const Box window = plot->window;
    NearestGrid *grid = plot->grid, wide = {0};
    Piece moved = whole->items[0];
    moved.to_pixels.e = (double)(moved.e += MARGIN);
    moved.to_pixels.f = (double)(moved.f += MARGIN);
    plot->grid = &wide;
    plot->window = (Box){0, window.xmax + 2 * MARGIN, 0, window.ymax + 2 * MARGIN};
    const bool ok =
        nearest_grid_reset(&wide, (int)plot->window.xmax, (int)plot->window.ymax, error) &&
        plot_by_depth_search(plot, moved, error);
    for (size_t i = 0; ok && i < (size_t)wide.columns * (size_t)wide.rows; i++)
        if (wide.squares[i] < 2)
            nearest_grid_add(grid, (Affine){1, 0, 0, 1, -MARGIN, -MARGIN}, &wide.nearest[i], 1);
    nearest_grid_release(&wide);
    plot->grid = grid;
    plot->window = window;
    return ok && plot_by_beam_search(plot, whole, error);
}

static bool draw_attractor(Plot *plot, const Pieces *whole, Error *error) {
    Clouds *clouds = &plot->clouds;
    for (int g = 0; g < clouds->system->group_count; g++)
        clouds_want(clouds, g, clouds_level(clouds, g, clouds->of[g].size / PROBE_CELLS));
    Pieces pieces = {0};
    double cost = COST_BASE + PIXEL_COST * plot->window.xmax * plot->window.ymax;
    bool ok = clouds_grow(clouds, error) && choose_pieces(plot, whole, &pieces, &cost, error);
    clouds_forget(clouds);
    if (ok && pieces.count == 0)
        ok = draw_overlap(plot, whole, error);
    if (ok && pieces.count > 0) {
        want_pieces(plot, &pieces);
        ok = clouds_grow(clouds, error);
    }
    for (size_t i = 0; ok && i < pieces.count; i++)
        plot_add(plot, &pieces.items[i]);
    pieces_release(&pieces);
    return ok;
}

static bool distance_plan(void *state, const GpuDevice *device, const FieldRequest *request,
                          Error *error) {
    (void)device;
    DistanceMethod *distance = state;
    NearestGrid *grid = &distance->grid;
    const Window *window = &request->window;
    Plot plot = {.grid = grid, .window = {0, window->width, 0, window->height}};
    Pieces whole = {0};
    const bool ok =
        nearest_grid_reset(grid, window->width, window->height, error) &&
        clouds_init(&plot.clouds, &request->fractal->geometry.system, request->renderer, error) &&
        pieces_start(&whole, &request->fractal->geometry.system, window, error) &&
        draw_attractor(&plot, &whole, error);
    pieces_release(&whole);
    clouds_release(&plot.clouds);
    if (ok)
        nearest_grid_propagate(grid);
    return ok;
}

static bool distance_prepare(void *state, Gpu *gpu, const FieldRequest *request, Error *error) {
    (void)request;
    DistanceMethod *distance = state;
    const NearestGrid *grid = &distance->grid;
    if (!target_reserve(gpu, &distance->nearest, GL_RG32F, grid->columns, grid->rows, error))
        return false;
    target_upload(&distance->nearest, GL_RG, GL_FLOAT, grid->nearest);
    return gpu_check(gpu, "loading the attractor's points", error);
}

static bool distance_draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                          const Target *mask, const Target *target, Error *error) {
    (void)mask;
    const DistanceMethod *distance = state;
    const bool shifted = shift.x != 0 || shift.y != 0;
    const GLuint program =
        program_use(gpu,
                    &(ProgramParams){.fragment = "field/distance/distance.frag",
                                     .defines = shifted ? "SHIFTED" SHADER_CONSTANT(POINT_GAP)
                                                        : SHADER_CONSTANT(POINT_GAP)},
                    error);
    if (!program)
        return false;
    program_set_texture(program, "nearest", 0, distance->nearest.texture);
    program_set_vec2(program, "shift", shift.x, shift.y);
    program_set_float(program, "pixel",
                      affine_stretch(request->window.to_scene) * distance->grid.unit);
    target_bind(target);
    program_cover(gpu);
    return gpu_check(gpu, "drawing the distance field", error);
}

static void distance_release(void *state) {
    DistanceMethod *distance = state;
    nearest_grid_release(&distance->grid);
    target_release(&distance->nearest);
}

const Method method_distance = {.check = distance_check,
                                .state_size = sizeof(DistanceMethod),
                                .release = distance_release,
                                .plan = distance_plan,
                                .prepare = distance_prepare,
                                .draw = distance_draw};
