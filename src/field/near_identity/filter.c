// The table takes the copies of a piece to go on for ever, outward too. Near the outermost ones, a
// footprint takes its share of the table and of what lies beyond. Where the copies are large enough
// to be told apart, and where the table is too coarse, it is followed into each of them instead.
#include "field/near_identity/filter.h"

typedef struct {
    const Orbit *orbit;
    const CellTable *table;
    Point point;
    FilterFootprint footprint;
    double time;  // that leads to the point
    double floor; // what the footprint has without this point
    Moments best;
} FilterVisit;

static Moments moments_at(FilterVisit *visit);

static bool try_copy(void *context, const OrbitPiece *piece, Point point, double time) {
    FilterVisit *outer = context;
    const double scale =
        piece->gain * exp(time - piece->time); // what the slow map and the piece magnify by
    const double side = outer->footprint.side * scale;
    FilterVisit visit = {outer->orbit,       outer->table, point, {side, log(side)},
                         outer->time + time, outer->floor, {0, 0}};
    const Moments moments = moments_at(&visit);
    if (moments.mean > outer->best.mean)
        outer->best = moments;
    return outer->best.mean < outer->orbit->ceiling;
}

static Moments look_into_pieces(FilterVisit *visit, Point place, double width) {
    const Orbit *orbit = visit->orbit;
    visit->best = (Moments){visit->floor, 0};
    for (int i = 0; i < orbit->count; i++)
        if (!orbit_visit(orbit, &orbit->pieces[i], place, width / 2, false, try_copy, visit))
            break;
    return visit->best;
}

static Moments quarter(const FilterVisit *whole) {
    const double side = whole->footprint.side / 2;
    Moments mean = {0, 0};
    for (int i = 0; i < 4; i++) {
        FilterVisit part = *whole;
        part.point.x += (i % 2 ? 0.5 : -0.5) * side;
        part.point.y += (i / 2 ? 0.5 : -0.5) * side;
        part.footprint = (FilterFootprint){side, whole->footprint.log_side - M_LN2};
        mean = moments_mix(mean, moments_at(&part), 1.0 / (i + 1));
    }
    return mean;
}

// The shares of a footprint that lie over copies that are there, and over those that are not.
typedef struct {
    double present, missing;
    bool is_resolved;
} FilterCover;

static double share_within(double gap, double radius, double width) {
    return greater(lesser(0.5 + (radius - gap) / width, 1), 0);
}

static FilterCover cover_of(const FilterVisit *visit, int layer, Point place, double width) {
    const int *ends = visit->table->layer_ends;
    FilterCover cover = {0, 0, false};
    for (int i = layer > 0 ? ends[layer - 1] : 0; i < ends[layer]; i++) {
        const OrbitPiece *piece = &visit->orbit->pieces[i];
        const Point from = {place.x - piece->place.x, place.y - piece->place.y};
        const double limit = piece->radius + width / 2;
        FilterCover own = {(from.x < 0), (from.x > 0), false};
        if (fabs(from.x) < limit) {
            const LatticeGaps gaps = lattice_gaps(&visit->orbit->lattice, from, limit);
            own.present = share_within(gaps.present, piece->radius, width);
            own.missing = share_within(gaps.missing, piece->radius, width);
            cover.is_resolved |= piece->radius > RESOLVED_RADIUS * width;
        }
        cover.present = greater(cover.present, own.present);
        cover.missing = greater(cover.missing, own.missing);
    }
    return cover;
}

static Moments from_table(const FilterVisit *visit, int layer, Point place, double log_width) {
    const Orbit *orbit = visit->orbit;
    const Moments shortfall =
        cell_table_shortfall(visit->table, layer, affine_apply(orbit->lattice.to_cell, place),
                             log_width, orbit->ceiling - visit->time + place.x);
    return (Moments){greater(orbit->ceiling - shortfall.mean, visit->floor), shortfall.variance};
}

// Whether all copies that reach a footprint are there.
static bool is_inside(const Orbit *orbit, double log_radius, double width) {
    return log_radius < orbit->log_inner - width / 2;
}

static Moments moments_at(FilterVisit *visit) {
    const Orbit *orbit = visit->orbit;
    const CellTable *table = visit->table;
    const double side = visit->footprint.side, square = point_square(visit->point);
    const bool is_near = square < (orbit->outer + side) * (orbit->outer + side) && orbit->count > 0;
    if (is_near && side > FOOTPRINT_SHARE * orbit->outer)
        return quarter(visit);

    // The least radius gives a footprint about the fixed point its mean time.
    const double held = greater(square, side * side / 8), log_radius = 0.5 * log(held);
    const double own = visit->time + orbit_time(orbit, visit->point, log_radius);
    visit->floor = lesser(greater(visit->floor, own), orbit->ceiling);
    Moments moments = {visit->floor, 0};
    if (!is_near || visit->floor == orbit->ceiling)
        return moments;

    const double width = side / sqrt(held), log_width = visit->footprint.log_side - log_radius;
    const bool inside = is_inside(orbit, log_radius, width);
    const bool needs_angle = !inside || log_width < table->log_flat;
    const Point place = {log_radius, needs_angle ? atan2(visit->point.y, visit->point.x) : 0};
    if (log_width < table->log_finest)
        return look_into_pieces(visit, place, width);

    if (inside)
        return from_table(visit, table->layer_count - 1, place, log_width);

    bool lacks_some = false, is_resolved = false;
    for (int layer = 0; layer < table->layer_count; layer++) {
        const FilterCover cover = cover_of(visit, layer, place, width);
        lacks_some |= cover.missing > 0;
        is_resolved |= cover.is_resolved;
        if (cover.present == 0)
            continue;
        if (lacks_some && is_resolved)
            return look_into_pieces(visit, place, width);
        moments = moments_mix(moments, from_table(visit, layer, place, log_width),
                              cover.present / lesser(cover.present + cover.missing, 1));
    }
    return moments;
}

Moments filter_time(const Orbit *orbit, const CellTable *table, Point point,
                    FilterFootprint footprint) {
    FilterVisit visit = {orbit, table, point, footprint, .floor = 0};
    return moments_at(&visit);
}

double filter_smooth_radius(const Orbit *orbit, const CellTable *table, FilterFootprint footprint) {
    if (table->layer_count == 0 || footprint.side > FOOTPRINT_SHARE * orbit->outer)
        return 0;
    return fmin(exp(footprint.log_side - table->log_flat), exp(orbit->log_inner) - footprint.side);
}
