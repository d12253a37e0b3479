#include "ifs/blend.h"

// Log scale would hold a flat map flat until the very end, so scales are offset by this first.
#define SCALE_OFFSET 0.01

static double mix_scale(double p, double q, double amount) {
    const double offset = SCALE_OFFSET * fmax(0, 1 - fmin(p, q) / SCALE_OFFSET);
    return exp(blend_numbers(log(p + offset), log(q + offset), amount)) - offset;
}

Point blend_place(const Couple *couple, int side) {
    const Stage stage = couple->stages[side];
    const Point image = affine_apply(couple->maps[side], stage.center);
    return (Point){(image.x - stage.center.x) / stage.size,
                   (image.y - stage.center.y) / stage.size};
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

static Twist align_angles(const Couple *couple, Twist near, Axes *p, Axes *q) {
    *p = affine_axes(couple->maps[0]);
    *q = affine_axes(couple->maps[1]);
    borrow_angles(p, *q);
    borrow_angles(q, *p);
    const double halves = M_PI * floor((q->first - p->first - near.axes) / M_PI + 0.5 - 1e-9);
    q->first -= halves;
    q->last -= halves;
    const double sign = is_mirror(*p) && is_mirror(*q) ? -1 : 1;
    const double turn = q->last - p->last + sign * (q->first - p->first);
    const double laps = 2 * M_PI * floor((turn - near.whole) / (2 * M_PI) + 0.5 - 1e-9);
    q->last -= laps;
    return (Twist){q->first - p->first, turn - laps};
}

Twist blend_twist(const Couple *couple, Twist near) {
    Axes p, q;
    return align_angles(couple, near, &p, &q);
}

double blend_cost(const Couple *couple) {
    const Affine p = couple->maps[0], q = couple->maps[1];
    Axes from, to;
    const Twist twist = align_angles(couple, (Twist){0}, &from, &to);
    const double shift = point_distance(blend_place(couple, 0), blend_place(couple, 1));
    const double turn = twist.whole * (from.major + to.major) / 2;
    const double major = from.major - to.major, minor = from.minor - to.minor;
    const double change = hypot(hypot(p.a - q.a, p.b - q.b), hypot(p.c - q.c, p.d - q.d));
    return 4 * shift * shift + turn * turn / 4 + major * major + 2 * minor * minor +
           change * change / 8;
}

bool blend_flips(const Couple *couple) {
    const Axes p = affine_axes(couple->maps[0]), q = affine_axes(couple->maps[1]);
    return is_mirror(p) != is_mirror(q) && fmin(fabs(p.minor), fabs(q.minor)) > 1e-9;
}

static Axes mix_axes(const Couple *couple, Twist near, double amount, double flipped) {
    Axes p, q;
    align_angles(couple, near, &p, &q);
    const double major = mix_scale(p.major, q.major, amount);
    const double minor = fmin(mix_scale(fabs(p.minor), fabs(q.minor), amount), major);
    const double sign = blend_flips(couple) ? (is_mirror(p) ? -1 : 1) * cos(M_PI * flipped)
                                            : (is_mirror(p) || is_mirror(q) ? -1 : 1);
    return (Axes){blend_numbers(p.first, q.first, amount), major, sign * minor,
                  blend_numbers(p.last, q.last, amount)};
}

static Point mix_points(Point p, Point q, double amount) {
    return (Point){blend_numbers(p.x, q.x, amount), blend_numbers(p.y, q.y, amount)};
}

static Point turn_point(Point p, double angle) {
    return affine_apply((Affine){cos(angle), -sin(angle), sin(angle), cos(angle), 0, 0}, p);
}

Affine blend_maps(const Couple *couple, Twist near, double amount, double flipped) {
    if (amount == 0 || amount == 1)
        return couple->maps[amount == 1];
    const Stage *stages = couple->stages;
    const Point center = mix_points(stages[0].center, stages[1].center, amount);
    const double size = exp(blend_numbers(log(stages[0].size), log(stages[1].size), amount));
    const Point image =
        mix_points(turn_point(blend_place(couple, 0), amount * couple->wheel),
                   turn_point(blend_place(couple, 1), (amount - 1) * couple->wheel), amount);
    return affine_of_axes(mix_axes(couple, near, amount, flipped), center,
                          (Point){center.x + size * image.x, center.y + size * image.y});
}
