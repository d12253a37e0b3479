#include "field/near_identity/polar_grid.h"

#include "base/memory.h"
#include "field/near_identity/tuning.h"
#include "field/rows.h"

// Texels that a thread takes at a time.
enum { BATCH = 4096 };

typedef struct {
    double outer, inner; // the logarithms of the radii between which pieces can win
    double texel;        // of the last grid
    double coarsest;     // of the first
    double ratio;        // of the slowest piece
} PolarGridPlan;

static double texels_of(const PolarGridPlan *plan, double texel) {
    return 2 * M_PI * fmax(plan->outer - plan->inner, texel) / (texel * texel);
}

// Each round carries the field into pieces that are smaller by their ratio, and raises a solid
// region by an e-fold or more.
static double rounds_max(const Orbit *orbit, const PolarGridPlan *plan) {
    return ceil(2 * log(plan->coarsest) / log(plan->ratio) + orbit->ceiling + 2);
}

static PolarGridPlan plan_of(const Orbit *orbit, PolarGridView view) {
    PolarGridPlan plan = {.outer = log(fmin(orbit->outer, 1 + orbit->offset)),
                          .coarsest = GRID_COARSEST,
                          .ratio = 0.01};
    double inner = exp(plan.outer);
    for (int i = 0; i < orbit->count; i++) {
        const OrbitPiece *piece = &orbit->pieces[i];
        const double distance = exp(piece->place.x), size = piece->ratio * orbit->core;
        // A piece is at the ceiling as far as this, however small it is.
        const double solid = piece->ratio * exp(piece->time - orbit->ceiling);
        plan.coarsest =
            fmin(plan.coarsest, fmax(size / GRID_PIECE_TEXELS, solid / 2) / (distance + size));
        plan.ratio = fmax(plan.ratio, piece->ratio);
        inner = fmin(inner, fmax(distance - piece->ratio * piece->reach, distance / 2 - size));
    }
    plan.texel = fmin(GRID_TEXEL * view.pixel / fmin(orbit->core, view.farthest), plan.coarsest);
    plan.inner = log(fmax(inner, fmin(view.pixel, plan.texel * orbit->core) / 2));
    plan.inner = fmin(fmax(plan.inner, log1p(-orbit->offset) - orbit->ceiling), plan.outer);
    const double blur = sqrt(texels_of(&plan, plan.texel) / GRID_TEXELS_MAX);
    plan.texel = fmin(plan.texel * fmin(fmax(blur, 1), GRID_BLUR_MAX), plan.coarsest);
    return plan;
}

bool polar_grid_check(const Orbit *orbit, PolarGridView view, Error *error) {
    const PolarGridPlan plan = plan_of(orbit, view);
    if (texels_of(&plan, plan.coarsest) > GRID_TEXELS_MAX)
        return error_input(error, "the other maps' pieces are too small for how much they overlap");
    if (texels_of(&plan, plan.texel) > 1.001 * GRID_TEXELS_MAX)
        return error_input(error, "its pieces overlap too much for so close a view");
    const double texels = texels_of(&plan, plan.texel) / (1 - plan.ratio) +
                          texels_of(&plan, plan.coarsest) * rounds_max(orbit, &plan);
    return texels * orbit->count <= GRID_WORK_MAX ||
           error_input(error, "the other maps are too slow, or too many");
}

static bool lay_out(PolarGrid *grid, const Orbit *orbit, const PolarGridPlan *plan, double texel,
                    Error *error) {
    grid->lattice = lattice_thin(&orbit->lattice, texel);
    const Lattice *lattice = &grid->lattice;
    grid->width = (int)fmax(round(lattice->lengths[0] / texel), 1);
    grid->height = (int)fmax(round(lattice->lengths[1] / texel), 1);
    const double lowest = fmin(lattice->sides[0].x, 0) + fmin(lattice->sides[1].x, 0);
    const double highest = fmax(lattice->sides[0].x, 0) + fmax(lattice->sides[1].x, 0);
    grid->first = floor((plan->outer - lowest) / lattice->step.x);
    grid->cells = ceil((plan->inner - highest) / lattice->step.x) - grid->first + 1;
    const double count = grid->cells * grid->width * grid->height;
    if (count > 8 * GRID_TEXELS_MAX)
        return error_input(error, "the slow map's pieces overlap too much for so close a view");
    return memory_reserve(&grid->times, &grid->capacity, (size_t)count, sizeof(float), error);
}

// Beyond the first cell and the last, only the slow map changes the time.
static double texel_time(const PolarGrid *grid, double power, int texel, double ceiling) {
    const double cell = power - grid->first, held = greater(lesser(cell, grid->cells - 1), 0);
    const size_t index = (size_t)held * (size_t)(grid->width * grid->height) + (size_t)texel;
    return lesser(grid->times[index] - (cell - held) * grid->lattice.step.x, ceiling);
}

Moments polar_grid_time(const PolarGrid *grid, const Orbit *orbit, Point point) {
    const double square = point_square(point);
    if (!grid || square > orbit->outer * orbit->outer) {
        const double time = orbit_time(orbit, point, 0.5 * log(square + 1e-300));
        return (Moments){greater(lesser(time, orbit->ceiling), 0), 0};
    }
    const Lattice *lattice = &grid->lattice;
    const Point cell = affine_apply(lattice->to_cell, polar_place(point));
    const Point corner = {whole_below(cell.x), whole_below(cell.y)};
    const double x = (cell.x - corner.x) * grid->width, y = (cell.y - corner.y) * grid->height;
    const int column = (int)lesser(x, grid->width - 1), row = (int)lesser(y, grid->height - 1);
    const double power = corner.x * lattice->powers[0] + corner.y * lattice->powers[1];
    Moments times[4] = {{0, 0}};
    for (int i = 0; i < 4; i++) {
        const int across = column + i % 2, down = row + i / 2;
        const bool right = across == grid->width, below = down == grid->height;
        times[i].mean =
            texel_time(grid, power + right * lattice->powers[0] + below * lattice->powers[1],
                       (below ? 0 : down) * grid->width + (right ? 0 : across), orbit->ceiling);
    }
    const Moments mixed = moments_mix(moments_mix(times[0], times[1], x - column),
                                      moments_mix(times[2], times[3], x - column), y - row);
    return (Moments){greater(mixed.mean, 0), mixed.variance};
}

typedef struct {
    const Orbit *orbit;
    const PolarGrid *source; // NULL for the slow map alone
    const PolarGrid *grid;
    size_t count;
} PolarGridPass;

static double square_in_disc(const Orbit *orbit, Point point) {
    return point_square((Point){point.x - orbit->disc.x, point.y - orbit->disc.y});
}

// The greatest time of the paths that begin with a piece.
static double pieces_time(const PolarGridPass *pass, Point point) {
    const Orbit *orbit = pass->orbit;
    double best = -INFINITY;
    for (int i = 0; i < orbit->count && best < orbit->ceiling; i++) {
        const OrbitPiece *piece = &orbit->pieces[i];
        const Point back = affine_apply(
            piece->back, (Point){point.x - piece->center.x, point.y - piece->center.y});
        if (point_square(back) > piece->reach * piece->reach)
            continue;
        const double before = square_in_disc(orbit, affine_apply(piece->lead, point));
        const double after = square_in_disc(orbit, back);
        if (after < 1)
            best = greater(best, piece->time + polar_grid_time(pass->source, orbit, back).mean);
        else if (before < 1)
            best =
                greater(best, lerp(piece->lead_time, piece->time, inverse_residual(before, after)));
    }
    return best;
}

static bool draw_batch(const void *context, int batch, Error *error) {
    (void)error;
    const PolarGridPass *pass = context;
    const PolarGrid *grid = pass->grid;
    const Lattice *lattice = &grid->lattice;
    const size_t width = (size_t)grid->width, area = width * (size_t)grid->height;
    for (size_t i = (size_t)batch * BATCH; i < pass->count && i < (batch + 1UL) * BATCH; i++) {
        const size_t cell = i / area, row = i % area / width;
        Point place = lattice_place(
            lattice, (Point){(double)(i % width) / grid->width, (double)row / grid->height});
        place.x += (grid->first + (double)cell) * lattice->step.x;
        place.y += (grid->first + (double)cell) * lattice->step.y;
        place.y -= 2 * M_PI * whole_below(place.y / (2 * M_PI));
        const Point point = polar_point(place);
        grid->times[i] =
            (float)(cell > 0 ? pieces_time(pass, point) : orbit_time(pass->orbit, point, place.x));
    }
    return true;
}

// Times are not held to the ceiling here, but where they are read. Returns their mean, held.
static double close_powers(const PolarGrid *grid, double ceiling, double *excesses) {
    const size_t area = (size_t)grid->width * (size_t)grid->height, cells = (size_t)grid->cells;
    double sum = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        const double gained = (double)cell * -grid->lattice.step.x;
        float *times = grid->times + cell * area;
        for (size_t i = 0; i < area; i++) {
            excesses[i] = cell > 0 ? greater(excesses[i], times[i] - gained) : times[i];
            times[i] = (float)(excesses[i] + gained);
            sum += lesser(times[i], ceiling);
        }
    }
    return sum / (double)(cells * area);
}

static bool draw_grid(PolarGrids *grids, const Orbit *orbit, const PolarGridPlan *plan,
                      double texel, bool is_first, double *mean, Error *error) {
    PolarGrid *grid = &grids->scratch;
    if (!lay_out(grid, orbit, plan, texel, error))
        return false;
    const size_t area = (size_t)grid->width * (size_t)grid->height;
    const PolarGridPass pass = {orbit, is_first ? NULL : &grids->done, grid,
                                (size_t)grid->cells * area};
    double *excesses = memory_alloc(area, sizeof *excesses, error);
    const bool ok =
        excesses && rows_run(draw_batch, &pass, (int)((pass.count + BATCH - 1) / BATCH), error);
    if (ok)
        *mean = close_powers(grid, orbit->ceiling, excesses);
    free(excesses);
    const PolarGrid drawn = *grid;
    grids->scratch = grids->done;
    grids->done = drawn;
    return ok;
}

bool polar_grid_make(PolarGrids *grids, const Orbit *orbit, PolarGridView view, Error *error) {
    const PolarGridPlan plan = plan_of(orbit, view);
    double mean = -INFINITY, rise = INFINITY;
    for (int round = 0; round < rounds_max(orbit, &plan) && rise > GRID_SETTLED; round++) {
        const double before = mean;
        if (!draw_grid(grids, orbit, &plan, plan.coarsest, round == 0, &mean, error))
            return false;
        rise = mean - before;
    }
    // A piece shrinks the errors of the grid that it reads by its ratio. Grids that shrink only by
    // the root of that keep the sum of all errors near the last one's own.
    const double shrink = sqrt(plan.ratio);
    for (int left = (int)ceil(log(plan.texel / plan.coarsest) / log(shrink)) - 1; left >= 0; left--)
        if (!draw_grid(grids, orbit, &plan, plan.texel / pow(shrink, left), false, &mean, error))
            return false;
    return true;
}

void polar_grid_release(PolarGrids *grids) {
    free(grids->done.times);
    free(grids->scratch.times);
    *grids = (PolarGrids){0};
}
