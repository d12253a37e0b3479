#include "field/near_identity/copy_search.h"

#include "field/near_identity/tuning.h"

// A piece with a radius magnifies by 3 or more, so by now a point has no digits left.
enum { NESTING_MAX = 40 };

static OrbitVisitor try_copy;

static bool descend(CopySearch *search, Point point, double time) {
    const Orbit *orbit = search->orbit;
    const double square = point_square(point), log_radius = 0.5 * log(square + 1e-300);
    search->best = greater(search->best, time + orbit_time(orbit, point, log_radius));
    bool goes_on = search->best < search->ceiling;
    if (!goes_on || square >= orbit->outer * orbit->outer || search->nesting == NESTING_MAX)
        return goes_on;
    const Point place = {log_radius, atan2(point.y, point.x)};
    const double before = search->time;
    search->time = time;
    search->nesting++;
    for (int i = 0; goes_on && i < orbit->count; i++)
        goes_on = orbit_visit(orbit, &orbit->pieces[i], place, 0, false, try_copy, search);
    search->nesting--;
    search->time = before;
    return goes_on;
}

static bool try_copy(void *context, const OrbitPiece *piece, Point point, double time) {
    CopySearch *search = context;
    return --search->budget >= 0 && (point_square(point) >= piece->reach * piece->reach ||
                                     descend(search, point, search->time + time));
}

CopySearch copy_search_start(const Orbit *orbit, double ceiling, long points) {
    return (CopySearch){orbit, ceiling, .budget = 20L * DEAR_SEARCH * (points + TRIAL_POINTS)};
}

double copy_search_time(CopySearch *search, Point point) {
    search->best = -INFINITY;
    descend(search, point, 0);
    return lesser(search->best, search->ceiling);
}

double copy_search_excess(CopySearch *search, const OrbitPiece *piece, Point place, double best) {
    search->best = best;
    search->time = place.x;
    if (best < search->ceiling)
        orbit_visit(search->orbit, piece, place, 0, true, try_copy, search);
    return lesser(search->best, search->ceiling);
}

// Half the points are spread over the attractor's disc, and half over pieces an e-fold inward.
bool copy_search_is_within(const Orbit *orbit, int copies) {
    const double golden_angle = M_PI * (3 - sqrt(5));
    const Point step = orbit->lattice.step;
    const double power = ceil(-1 / step.x);
    const Point inward = polar_point((Point){power * step.x, power * step.y});
    CopySearch search = {orbit, orbit->ceiling, .budget = (long)copies * TRIAL_POINTS};
    for (int i = 0; i < TRIAL_POINTS && orbit->count > 0 && search.budget >= 0; i++) {
        Point point = polar_point(
            (Point){log(orbit->core * sqrt((i + 0.5) / TRIAL_POINTS)), i * golden_angle});
        if (i % 2) {
            const OrbitPiece *piece = &orbit->pieces[i / 2 % orbit->count];
            point = affine_apply(affine_invert(piece->back), point);
            point = (Point){point.x + piece->center.x, point.y + piece->center.y};
            point = polar_times(point, inward);
        }
        copy_search_time(&search, point);
    }
    return search.budget >= 0;
}

bool copy_search_check(const CopySearch *search, Error *error) {
    return search->budget >= 0 ||
           error_input(error, "too many copies of a piece overlap here to follow them all; use a "
                              "larger escape.precision, or color.field: distance");
}
