#include "field/near_identity/pixels.h"

#include "base/memory.h"
#include "field/near_identity/copy_search.h"
#include "field/near_identity/filter.h"
#include "field/rows.h"
#include "field/spread.h"

typedef struct {
    const NearIdentityPlan *plan;
    const FieldRequest *request;
    Affine locate; // from a column and a row
    FilterFootprint footprint;
    // Spans are interpolated between the first two radii, or past the third.
    double bent, smooth, outer;
    bool is_blocks;
} PixelRows;

// Eight samples, of which no two share a row or a column. The first two will do if they agree, and
// the texels are too large for anything to hide between them.
static Moments grid_moments(const PixelRows *rows, Point pixel) {
    static const Point SIXTEENTHS[] = {{1, -3}, {-1, 3},  {5, 1}, {-3, -5},
                                       {-5, 5}, {-7, -1}, {3, 7}, {7, -7}};
    const Orbit *orbit = &rows->plan->orbit;
    const double scale = rows->request->footprint / 16;
    const double unit = rows->request->spread_unit / orbit->efold_steps;
    const PolarGrid *grid = &rows->plan->grids.done;
    const double radius = sqrt(point_square(affine_apply(rows->locate, pixel)));
    const bool may_hide = radius < rows->outer && 3 * radius * grid->lattice.lengths[1] <
                                                      grid->height * rows->footprint.side;
    Moments moments = {0, 0};
    for (int i = 0; i < COUNT_OF(SIXTEENTHS); i++) {
        if (i == 2 && !may_hide && moments.variance <= unit * unit)
            break;
        const Point moved = {pixel.x + scale * SIXTEENTHS[i].x, pixel.y + scale * SIXTEENTHS[i].y};
        moments =
            moments_mix(moments, polar_grid_time(grid, orbit, affine_apply(rows->locate, moved)),
                        1.0 / (i + 1));
    }
    return moments;
}

static Moments moments_of(const PixelRows *rows, int column, int row) {
    const Point pixel = {column, row};
    return rows->plan->uses_grid ? grid_moments(rows, pixel)
                                 : filter_time(&rows->plan->orbit, &rows->plan->table,
                                               affine_apply(rows->locate, pixel), rows->footprint);
}

static float *sample_at(const PixelRows *rows, int column, int row) {
    const int width = rows->request->window.width;
    return &rows->plan->samples[field_sample_index(rows->is_blocks, column, row, width)];
}

static float steps_of(const PixelRows *rows, double time) {
    const Orbit *orbit = &rows->plan->orbit;
    return (float)(time < orbit->ceiling ? time * orbit->efold_steps
                                         : rows->request->fractal->ceiling);
}

static bool is_smooth(const PixelRows *rows, Point middle, Moments start, Moments end) {
    const double radius = sqrt(point_square(affine_apply(rows->locate, middle)));
    const double least = lesser(start.mean, end.mean), most = greater(start.mean, end.mean);
    return radius > rows->bent && (radius < rows->smooth || radius > rows->outer) && least > 0 &&
           most < rows->plan->orbit.ceiling;
}

static bool fill_footprints(const void *context, int row, Error *error) {
    (void)error;
    const PixelRows *rows = context;
    const int width = rows->request->window.width;
    const float units = (float)(rows->plan->orbit.efold_steps / rows->request->spread_unit);
    Moments start, end = moments_of(rows, 0, row);
    for (int left = 0; left < width; left += SMOOTH_SPAN) {
        start = end;
        end = moments_of(rows, left + SMOOTH_SPAN, row);
        const int count = width - left < SMOOTH_SPAN ? width - left : SMOOTH_SPAN;
        Moments span[SMOOTH_SPAN] = {start};
        if (is_smooth(rows, (Point){left + SMOOTH_SPAN / 2.0, row}, start, end)) {
            for (int i = 1; i < SMOOTH_SPAN; i++)
                span[i] = (Moments){lerp(start.mean, end.mean, i * (1.0 / SMOOTH_SPAN)),
                                    lerp(start.variance, end.variance, i * (1.0 / SMOOTH_SPAN))};
        } else {
            for (int i = 1; i < count; i++)
                span[i] = moments_of(rows, left + i, row);
        }
        for (int i = 0; i < count; i++)
            *sample_at(rows, left + i, row) =
                spread_pack(steps_of(rows, span[i].mean), sqrtf((float)span[i].variance) * units);
    }
    return true;
}

static bool fill_centers(const void *context, int row, Error *error) {
    const PixelRows *rows = context;
    const Orbit *orbit = &rows->plan->orbit;
    const int width = rows->request->window.width;
    CopySearch search = copy_search_start(orbit, orbit->ceiling, width);
    for (int column = 0; column < width; column++) {
        const Point point = affine_apply(rows->locate, (Point){column, row});
        *sample_at(rows, column, row) =
            steps_of(rows, rows->plan->uses_grid
                               ? polar_grid_time(&rows->plan->grids.done, orbit, point).mean
                               : greater(copy_search_time(&search, point), 0));
    }
    return copy_search_check(&search, error);
}

bool pixels_draw(NearIdentityPlan *plan, const FieldRequest *request, Point shift,
                 const Target *target, Error *error) {
    const size_t count = (size_t)request->window.width * (size_t)request->window.height;
    if (!memory_reserve(&plan->samples, &plan->capacity, count, sizeof(float), error))
        return false;
    const Orbit *orbit = &plan->orbit;
    const Affine locate = affine_compose(orbit_locate(orbit, request->fractal, &request->window),
                                         (Affine){1, 0, 0, 1, 0.5 + shift.x, 0.5 + shift.y});
    const double pixel = affine_stretch(locate), side = request->footprint * pixel;
    const FilterFootprint footprint = {side, log(side)};
    // A logarithm bends as the inverse square of the radius, and more if the disc is off centre.
    // Light would show the facets.
    const double span = SMOOTH_SPAN * pixel, bend = 1 + orbit->offset * pow(orbit->winding, 2);
    const PixelRows rows = {
        .plan = plan,
        .request = request,
        .locate = locate,
        .footprint = footprint,
        .bent = request->shows_slopes ? INFINITY : span * sqrt(bend / (8 * SMOOTH_ERROR)),
        .smooth = plan->uses_grid || side == 0
                      ? 0
                      : filter_smooth_radius(orbit, &plan->table, footprint) - span / 2,
        .outer = orbit->outer + side + span / 2,
        .is_blocks = field_is_blocks(target)};
    if (!rows_run(side > 0 ? fill_footprints : fill_centers, &rows, request->window.height, error))
        return false;
    target_upload(target, rows.is_blocks ? GL_RGBA : GL_RED, GL_FLOAT, plan->samples);
    return true;
}
