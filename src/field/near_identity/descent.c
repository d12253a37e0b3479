#include "field/near_identity/descent.h"

#include "field/near_identity/tuning.h"

// A piece with a radius magnifies by 3 or more, so by now a point has no digits left.
enum { NESTING_MAX = 40 };

static OrbitVisitor try_copy;

static bool descend(Descent *descent, Point point, double time) {
    const Orbit *orbit = descent->orbit;
    const double square = point_square(point), log_radius = 0.5 * log(square + 1e-300);
    descent->best = greater(descent->best, time + orbit_time(orbit, point, log_radius));
    bool goes_on = descent->best < descent->ceiling;
    if (!goes_on || square >= orbit->outer * orbit->outer || descent->nesting == NESTING_MAX)
        return goes_on;
    const Point place = {log_radius, atan2(point.y, point.x)};
    const double before = descent->time;
    descent->time = time;
    descent->nesting++;
    for (int i = 0; goes_on && i < orbit->count; i++)
        goes_on = orbit_visit(orbit, &orbit->pieces[i], place, 0, false, try_copy, descent);
    descent->nesting--;
    descent->time = before;
    return goes_on;
}

static bool try_copy(void *context, const OrbitPiece *piece, Point point, double time) {
    Descent *descent = context;
    return --descent->budget >= 0 && (point_square(point) >= piece->reach * piece->reach ||
                                      descend(descent, point, descent->time + time));
}

Descent descent_start(const Orbit *orbit, double ceiling, long points) {
    return (Descent){orbit, ceiling, .budget = 20L * DEAR_DESCENT * (points + TRIAL_POINTS)};
}

double descent_time(Descent *descent, Point point) {
    descent->best = -INFINITY;
    descend(descent, point, 0);
    return lesser(descent->best, descent->ceiling);
}

double descent_excess(Descent *descent, const OrbitPiece *piece, Point place, double best) {
    descent->best = best;
    descent->time = place.x;
    if (best < descent->ceiling)
        orbit_visit(descent->orbit, piece, place, 0, true, try_copy, descent);
    return lesser(descent->best, descent->ceiling);
}

// Half the points are spread over the attractor's disc, and half over pieces a fold inward.
bool descent_is_within(const Orbit *orbit, int copies) {
    const double golden_angle = M_PI * (3 - sqrt(5));
    const Point step = orbit->lattice.step;
    const double power = ceil(-1 / step.x);
    const Point inward = polar_point((Point){power * step.x, power * step.y});
    Descent descent = {orbit, orbit->ceiling, .budget = (long)copies * TRIAL_POINTS};
    for (int i = 0; i < TRIAL_POINTS && orbit->count > 0 && descent.budget >= 0; i++) {
        Point point = polar_point(
            (Point){log(orbit->core * sqrt((i + 0.5) / TRIAL_POINTS)), i * golden_angle});
        if (i % 2) {
            const OrbitPiece *piece = &orbit->pieces[i / 2 % orbit->count];
            point = affine_apply(affine_invert(piece->back), point);
            point = (Point){point.x + piece->center.x, point.y + piece->center.y};
            point = polar_times(point, inward);
        }
        descent_time(&descent, point);
    }
    return descent.budget >= 0;
}

bool descent_check(const Descent *descent, Error *error) {
    return descent->budget >= 0 ||
           error_input(error, "too many copies of a piece overlap here to follow them all; use a "
                              "larger escape.precision, or color.field: distance");
}
