#include "field/distance/plotter.h"

#include "field/distance/beam_search.h"
#include "field/distance/depth_search.h"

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

bool plot_is_cheaper(Plot *plot, const Pieces *whole, double cost, bool *cheaper, Error *error) {
    Pieces pieces = {0};
    const bool ok = choose_pieces(plot, whole, &pieces, &cost, error);
    *cheaper = pieces.count > 0;
    pieces_release(&pieces);
    return ok;
}

bool plot_attractor(Plot *plot, const Pieces *whole, Error *error) {
    Clouds *clouds = &plot->clouds;
    Pieces pieces = {0};
    double cost = plot_cost_max(plot->window);
    bool ok = choose_pieces(plot, whole, &pieces, &cost, error);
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
