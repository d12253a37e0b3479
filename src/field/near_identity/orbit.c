#include "field/near_identity/orbit.h"

#include <float.h>

#include "base/memory.h"

// A piece that reaches further toward the fixed point than this share of the way has no radius.
static const double LOCAL_SHARE = 0.5;

// An offset changes times by as many e-folds. One below this is lost in a float's rounding.
static const double OFFSET_MIN = 1e-7;

static const Map *slowest_map(const System *system) {
    const Map *slowest = system->maps;
    for (int i = 1; i < system->map_count; i++)
        if (affine_stretch(system->maps[i].affine) > affine_stretch(slowest->affine))
            slowest = &system->maps[i];
    return slowest;
}

// The same map, of points that are measured as an orbit's are.
static Affine centered(Affine map, Point fixed, double radius) {
    const Point moved = affine_apply(map, fixed);
    map.e = (moved.x - fixed.x) / radius;
    map.f = (moved.y - fixed.y) / radius;
    return map;
}

static OrbitPiece piece_of(Affine lead, double lead_time, Affine map, double time) {
    const Affine whole = affine_compose(lead, map);
    const Point center = {whole.e, whole.f};
    return (OrbitPiece){.center = center,
                        .place = polar_place(center),
                        .back = affine_invert((Affine){whole.a, whole.b, whole.c, whole.d, 0, 0}),
                        .lead = affine_invert(lead),
                        .lead_time = lead_time,
                        .time = lead_time + time,
                        .ratio = affine_stretch(whole),
                        .gain = 1 / sqrt(fabs(affine_determinant(whole)))};
}

static int farthest_first(const void *a, const void *b) {
    const OrbitPiece *p = a, *q = b;
    return (p->place.x < q->place.x) - (p->place.x > q->place.x);
}

// Beyond this radius, a piece's inverse map moves a point out by more than the factor `lead`.
static double outrun_radius(const OrbitPiece *piece, double lead) {
    const double rest = 1 - lead * piece->ratio;
    return rest > 0 ? exp(piece->place.x) / rest : INFINITY;
}

// Where every fast map moves a point out by more than its own time is worth, the slow map alone is
// best. A piece can win only where it leads to within that, or makes up for the disc's offset.
static void find_reaches(Orbit *orbit) {
    double calm = 0;
    orbit->core = orbit->outer = 0;
    for (int i = 0; i < orbit->count; i++) {
        calm = fmax(calm, outrun_radius(&orbit->pieces[i], exp(orbit->pieces[i].time)));
        orbit->core = fmax(orbit->core, outrun_radius(&orbit->pieces[i], 1));
    }
    orbit->is_local = true;
    orbit->log_inner = 0;
    for (int i = 0; i < orbit->count; i++) {
        OrbitPiece *piece = &orbit->pieces[i];
        const double lead = exp(piece->time) * (1 + orbit->offset) / fmax(1 - orbit->offset, 1e-9);
        piece->reach = fmax(calm, lead * outrun_radius(piece, lead));
        const double share = piece->ratio * piece->reach / exp(piece->place.x);
        piece->radius = share <= LOCAL_SHARE ? -log1p(-share) : INFINITY;
        orbit->log_inner = fmin(orbit->log_inner, piece->place.x - piece->radius);
        orbit->is_local &= share <= LOCAL_SHARE;
        orbit->outer = fmax(orbit->outer, exp(piece->place.x) + piece->ratio * piece->reach);
    }
}

// A point's orbit is taken for a smooth spiral, which crosses the disc's rim once. Newton's method
// finds where, between the rim's least and greatest distances.
static double find_rim(const Orbit *orbit, double start) {
    enum { ROUNDS_MAX = 60 };
    const double c = orbit->offset;
    const double angle = start - atan2(orbit->disc.y, orbit->disc.x);
    double low = log(greater(1 - c, 1e-9)), high = log1p(c), rim = 0;
    for (int i = 0; i < ROUNDS_MAX; i++) {
        const Point z = polar_point((Point){rim, angle - orbit->winding * rim});
        const double excess = point_square((Point){z.x - c, z.y}) - 1;
        const double change = excess / (2 * (point_square(z) - c * (z.x + orbit->winding * z.y)));
        *(excess > 0 ? &high : &low) = rim;
        if (fabs(change) < 1e-4 * c)
            return rim - change;
        rim = rim - change > low && rim - change < high ? rim - change : (low + high) / 2;
    }
    return rim;
}

bool orbit_update(Orbit *orbit, const Fractal *fractal, Error *error) {
    const System *system = &fractal->geometry.system;
    if (system->group_count > 1 || system->groups[0].count < system->map_count)
        return error_input(error, "not every map may follow every other");
    const Map *slow = slowest_map(system);
    const Affine m = slow->affine;
    const Axes axes = affine_axes(m);
    const bool mirrors = axes.minor < 0;
    const double turn = mirrors ? 0 : atan2(m.c - m.b, m.a + m.d);
    const double shrink =
        (double)(-0.5L * logl(fabsl((long double)m.a * m.d - (long double)m.b * m.c)));
    if (axes.major - fabs(axes.minor) >
        DISTORTION_MAX * fmax(shrink, fabs(sin(turn))) + 2 * DBL_EPSILON)
        return error_input(error, "map %d is not a similarity", slow->label + 1);
    if (!memory_reserve(&orbit->pieces, &orbit->capacity, 2 * (size_t)system->map_count,
                        sizeof *orbit->pieces, error))
        return false;

    const Disc disc = fractal->disc;
    orbit->lattice = lattice_of_step((Point){-shrink * (1 + mirrors), turn});
    orbit->fixed = affine_fixed_point(m);
    orbit->disc = (Point){(disc.center.x - orbit->fixed.x) / disc.radius,
                          (disc.center.y - orbit->fixed.y) / disc.radius};
    orbit->offset = hypot(orbit->disc.x, orbit->disc.y);
    orbit->offset *= orbit->offset > OFFSET_MIN;
    orbit->winding = turn / shrink;
    for (int i = 0; i <= RIM_SAMPLES && orbit->offset > 0; i++)
        orbit->rim[i] = find_rim(orbit, 2 * M_PI * i / RIM_SAMPLES);
    orbit->efold_steps = slow->steps / shrink;
    orbit->ceiling = fractal->ceiling / orbit->efold_steps;
    orbit->count = 0;
    for (const Map *map = system->maps; map < system->maps + system->map_count; map++) {
        if (map == slow)
            continue;
        const Affine fast = centered(map->affine, orbit->fixed, disc.radius);
        const double time = map->steps / orbit->efold_steps;
        orbit->pieces[orbit->count++] = piece_of(AFFINE_IDENTITY, 0, fast, time);
        if (mirrors)
            orbit->pieces[orbit->count++] =
                piece_of((Affine){m.a, m.b, m.c, m.d, 0, 0}, shrink, fast, time);
    }
    qsort(orbit->pieces, (size_t)orbit->count, sizeof *orbit->pieces, farthest_first);
    find_reaches(orbit);
    return true;
}

void orbit_release(Orbit *orbit) {
    free(orbit->pieces);
    *orbit = (Orbit){0};
}

Affine orbit_locate(const Orbit *orbit, const Fractal *fractal, const Window *window) {
    Fractal about_fixed = *fractal;
    about_fixed.disc.center = orbit->fixed;
    return inverse_locate(&about_fixed, window);
}

double orbit_excess(const Orbit *orbit, Point place) {
    if (orbit->offset == 0)
        return 0;
    const double turns = (place.y + orbit->winding * place.x) * (1 / (2 * M_PI));
    const double at = (turns - whole_below(turns)) * RIM_SAMPLES;
    const int index = (int)lesser(at, RIM_SAMPLES - 1);
    return lerp(orbit->rim[index], orbit->rim[index + 1], at - index);
}

// e^z - 1, with no loss of digits.
static Point grown(Point z) {
    if (point_square(z) > 0.02) {
        const Point whole = polar_point(z);
        return (Point){whole.x - 1, whole.y};
    }
    // The series, as two sums that do not wait for each other: sinh z, and cosh z - 1.
    const Point s = polar_times(z, z), s2 = polar_times(s, s), s3 = polar_times(s2, s);
    const Point odd =
        polar_times(z, (Point){1 + s.x * (1.0 / 6) + s2.x * (1.0 / 120) + s3.x * (1.0 / 5040),
                               s.y * (1.0 / 6) + s2.y * (1.0 / 120) + s3.y * (1.0 / 5040)});
    const Point even =
        polar_times(s, (Point){0.5 + s.x * (1.0 / 24) + s2.x * (1.0 / 720) + s3.x * (1.0 / 40320),
                               s.y * (1.0 / 24) + s2.y * (1.0 / 720) + s3.y * (1.0 / 40320)});
    return (Point){odd.x + even.x, odd.y + even.y};
}

// The whole numbers from `low` to `high`, starting with the one nearest to `middle`.
typedef struct {
    double low, high, down, up, middle;
} OutwardRange;

static inline OutwardRange range_about(double middle, double half, double least) {
    const double low = greater(whole_below(middle - half) + 1, least);
    const double up = greater(whole_below(middle) + 1, low);
    return (OutwardRange){low, middle + half, up - 1, up, middle};
}

static inline bool range_next(OutwardRange *range, double *next) {
    const bool can_rise = range->up <= range->high, can_fall = range->down >= range->low;
    if (can_rise && (!can_fall || range->up + range->down < 2 * range->middle))
        *next = range->up++;
    else if (can_fall)
        *next = range->down--;
    return can_rise || can_fall;
}

bool orbit_visit(const Orbit *orbit, const OrbitPiece *piece, Point place, double margin,
                 bool is_endless, OrbitVisitor *visit, void *context) {
    const Lattice *lattice = &orbit->lattice;
    const Point from = {place.x - piece->place.x, place.y - piece->place.y};
    const double radius = piece->radius + margin;
    if (from.x > radius && !is_endless)
        return true;
    const Point cell = affine_apply(lattice->to_cell, from);
    OutwardRange rows = range_about(cell.y, radius / lattice->height, -INFINITY);
    for (double row = 0; range_next(&rows, &row);) {
        const double up = cell.y - row, rise = up * lattice->height;
        OutwardRange columns =
            range_about(cell.x + up * lattice->slant,
                        sqrt(greater(radius * radius - rise * rise, 0)) / lattice->lengths[0],
                        is_endless ? -INFINITY : lattice_first_column(lattice, row));
        for (double column = 0; range_next(&columns, &column);) {
            const Point rest = lattice_place(lattice, (Point){cell.x - column, up});
            const Point point = affine_apply(piece->back, polar_times(piece->center, grown(rest)));
            if (!visit(context, piece, point, rest.x - from.x + piece->time))
                return false;
        }
    }
    return true;
}
