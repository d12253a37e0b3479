#include "ifs/disc.h"

// Limits on the three iterations below. Each trades time for the last digits of a radius.
enum { CANRIGHT_WORK_MAX = 50000000, BISECTIONS = 50, ELLIPSOID_CUTS = 160 };

// The radius at which `map` sends a circle about its image into the disc: exact for a similarity.
static double circle_radius(Affine map, Point center) {
    return point_distance(affine_apply(map, center), center) / (1 - affine_stretch(map));
}

static double widest_circle(const System *system, Point center, int *which) {
    double widest = -1;
    for (int i = 0; i < system->map_count; i++) {
        const double radius = circle_radius(system->maps[i].affine, center);
        if (radius > widest) {
            widest = radius;
            *which = i;
        }
    }
    return widest;
}

static bool contracts(const System *system) {
    return system->map_count > 0 && system_contraction(system) < 1;
}

// Their iteration moves the centre to the mean of its images, so ends at the mean map's fixed
// point.
bool disc_hart_defanti(const System *system, Disc *ball) {
    if (!contracts(system))
        return false;
    Affine mean = {0};
    const double share = 1.0 / system->map_count;
    for (int i = 0; i < system->map_count; i++) {
        const Affine m = system->maps[i].affine;
        mean = (Affine){mean.a + share * m.a, mean.b + share * m.b, mean.c + share * m.c,
                        mean.d + share * m.d, mean.e + share * m.e, mean.f + share * m.f};
    }
    int which = 0;
    ball->center = affine_fixed_point(mean);
    ball->radius = widest_circle(system, ball->center, &which);
    return true;
}

// Canright's radii solve r_i = s_i max(r_j + d_ij) over j other than i. Starting from the exact
// answer for each pair of maps saves the long climb that two slow maps would need.
bool disc_canright(const System *system, Disc *envelope) {
    if (!contracts(system))
        return false;
    const int count = system->map_count;
    for (int i = 0; i < count; i++)
        envelope[i] = (Disc){affine_fixed_point(system->maps[i].affine), 0};
    bool grew = true;
    for (long work = 0; grew && work < CANRIGHT_WORK_MAX; work += (long)count * count) {
        grew = false;
        for (int i = 0; i < count; i++) {
            const double s = affine_stretch(system->maps[i].affine);
            for (int j = 0; j < count; j++) {
                const double gap = point_distance(envelope[i].center, envelope[j].center);
                const double t = work ? 0 : affine_stretch(system->maps[j].affine);
                const double radius =
                    s * fmax(envelope[j].radius + gap, gap * (1 + t) / (1 - s * t));
                if (j != i && radius > envelope[i].radius * (1 + 1e-14)) {
                    envelope[i].radius = radius;
                    grew = true;
                }
            }
        }
    }
    return !grew;
}

// By the S-lemma, the squared radius is the least, for m between major^2 and 1, of
// m / (1 - m) * (along^2 / (m - major^2) + across^2 / (m - minor^2)), where (along, across) is the
// centre's displacement in the axes of the ellipse. That has one minimum.
double disc_map_radius(Affine map, Point center) {
    const Axes axes = affine_axes(map);
    if (!(axes.major < 1))
        return INFINITY;
    const Point image = affine_apply(map, center), d = {image.x - center.x, image.y - center.y};
    const double along = d.x * cos(axes.last) + d.y * sin(axes.last);
    const double across = d.y * cos(axes.last) - d.x * sin(axes.last);
    const double major = axes.major * axes.major, spread = major - axes.minor * axes.minor;
    double low = 0, high = 1 - major, least = INFINITY;
    for (int i = 0; i < BISECTIONS; i++) {
        const double excess = (low + high) / 2, m = major + excess, rest = 1 - major - excess;
        const double p = along * along / excess, q = across * across / (excess + spread);
        least = fmin(least, m / rest * (p + q));
        if ((p + q) / rest > m * (p / excess + q / (excess + spread)))
            high = excess;
        else
            low = excess;
    }
    return fmin(sqrt(least), circle_radius(map, center));
}

double disc_radius(const System *system, Point center) {
    double radius = 0;
    for (int i = 0; i < system->map_count; i++) {
        const Affine map = system->maps[i].affine;
        if (affine_stretch(map) >= 1 || circle_radius(map, center) > radius)
            radius = fmax(radius, disc_map_radius(map, center));
    }
    return radius;
}

// Replaces the ellipse `region`, an image of the unit disc, by the smallest one around its half
// that lies downhill. False once nothing is left to cut.
static bool cut_region(Affine *region, Point slope) {
    const Point u = {region->a * slope.x + region->c * slope.y,
                     region->b * slope.x + region->d * slope.y};
    const double length = hypot(u.x, u.y), wide = 2 / sqrt(3), narrow = 2.0 / 3;
    if (!(length > 0))
        return false;
    const double x = u.x / length, y = u.y / length;
    *region = affine_compose(*region,
                             (Affine){narrow * x, -wide * y, narrow * y, wide * x, -x / 3, -y / 3});
    return true;
}

// The radius is convex in the centre, so the ellipsoid method finds its minimum.
bool disc_optimised(const System *system, Disc *disc) {
    if (!disc_hart_defanti(system, disc))
        return false;
    const double reach = 2 * disc->radius;
    Affine region = {reach, 0, 0, reach, disc->center.x, disc->center.y};
    for (int i = 0; i < ELLIPSOID_CUTS; i++) {
        const Point center = {region.e, region.f};
        int which = 0;
        const double radius = widest_circle(system, center, &which);
        if (radius < disc->radius)
            *disc = (Disc){center, radius};
        const Affine m = system->maps[which].affine;
        const Point image = affine_apply(m, center), d = {image.x - center.x, image.y - center.y};
        if (!cut_region(&region, (Point){(m.a - 1) * d.x + m.c * d.y, m.b * d.x + (m.d - 1) * d.y}))
            break;
    }
    disc->radius = disc_radius(system, disc->center);
    return true;
}
