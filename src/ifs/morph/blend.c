#include "ifs/morph/blend.h"

#include "ifs/morph/tuning.h"

static double mix_scale(double p, double q, double amount) {
    const double offset = SCALE_OFFSET * fmax(0, 1 - fmin(p, q) / SCALE_OFFSET);
    return exp(lerp(log(p + offset), log(q + offset), amount)) - offset;
}

Point blend_offset(const MapPair *pair, int side) {
    const Placement placement = pair->placements[side];
    const Point image = affine_apply(pair->maps[side], placement.center);
    return (Point){(image.x - placement.center.x) / placement.size,
                   (image.y - placement.center.y) / placement.size};
}

static bool is_mirror(Axes axes) {
    return axes.minor < -1e-9 * axes.major;
}

// The same map has other angles: both may turn by half a turn, and where it is a similarity only
// their sum (or, for a mirror, their difference) matters. Picks those of `p` nearest to `q`'s.
static void borrow_angles(Axes *p, Axes q) {
    if (p->major == 0) {
        p->first = q.first;
        p->last = q.last;
    } else if (p->major - fabs(p->minor) <= 1e-9 * p->major) {
        p->last += (is_mirror(*p) ? -1 : 1) * (p->first - q.first);
        p->first = q.first;
    }
}

static TurnAngles align_angles(const MapPair *pair, TurnAngles near, Axes *p, Axes *q) {
    *p = affine_axes(pair->maps[0]);
    *q = affine_axes(pair->maps[1]);
    borrow_angles(p, *q);
    borrow_angles(q, *p);
    const double halves = M_PI * floor((q->first - p->first - near.axes) / M_PI + 0.5 - 1e-9);
    q->first -= halves;
    q->last -= halves;
    const double sign = is_mirror(*p) && is_mirror(*q) ? -1 : 1;
    const double turn = q->last - p->last + sign * (q->first - p->first);
    const double laps = 2 * M_PI * floor((turn - near.whole) / (2 * M_PI) + 0.5 - 1e-9);
    q->last -= laps;
    return (TurnAngles){q->first - p->first, turn - laps};
}

TurnAngles blend_angles(const MapPair *pair, TurnAngles near) {
    Axes p, q;
    return align_angles(pair, near, &p, &q);
}

double blend_cost(const MapPair *pair) {
    const Affine p = pair->maps[0], q = pair->maps[1];
    Axes from, to;
    const TurnAngles angles = align_angles(pair, (TurnAngles){0}, &from, &to);
    const double shift = point_distance(blend_offset(pair, 0), blend_offset(pair, 1));
    const double turn = angles.whole * (from.major + to.major) / 2;
    const double major = from.major - to.major, minor = from.minor - to.minor;
    const double change = hypot(hypot(p.a - q.a, p.b - q.b), hypot(p.c - q.c, p.d - q.d));
    return COST_SHIFT * shift * shift + COST_TURN * turn * turn + major * major +
           COST_MINOR * minor * minor + COST_MATRIX * change * change;
}

bool blend_flips(const MapPair *pair) {
    const Axes p = affine_axes(pair->maps[0]), q = affine_axes(pair->maps[1]);
    return is_mirror(p) != is_mirror(q) && fmin(fabs(p.minor), fabs(q.minor)) > 1e-9;
}

static Axes mix_axes(const MapPair *pair, TurnAngles near, double amount, double flipped) {
    Axes p, q;
    align_angles(pair, near, &p, &q);
    const double major = mix_scale(p.major, q.major, amount);
    const double minor = fmin(mix_scale(fabs(p.minor), fabs(q.minor), amount), major);
    const double sign = blend_flips(pair) ? (is_mirror(p) ? -1 : 1) * cos(M_PI * flipped)
                                          : (is_mirror(p) || is_mirror(q) ? -1 : 1);
    return (Axes){lerp(p.first, q.first, amount), major, sign * minor,
                  lerp(p.last, q.last, amount)};
}

static Point mix_points(Point p, Point q, double amount) {
    return (Point){lerp(p.x, q.x, amount), lerp(p.y, q.y, amount)};
}

Affine blend_maps(const MapPair *pair, TurnAngles near, double amount, double flipped) {
    if (amount == 0 || amount == 1)
        return pair->maps[amount == 1];
    const Placement *placements = pair->placements;
    const Point center = mix_points(placements[0].center, placements[1].center, amount);
    const double size = exp(lerp(log(placements[0].size), log(placements[1].size), amount));
    const double turn = pair->shared_rotation;
    const Point image = mix_points(
        affine_apply(affine_rotation(amount * turn), blend_offset(pair, 0)),
        affine_apply(affine_rotation((amount - 1) * turn), blend_offset(pair, 1)), amount);
    return affine_of_axes(mix_axes(pair, near, amount, flipped), center,
                          (Point){center.x + size * image.x, center.y + size * image.y});
}
