#include "ifs/hull.h"

#include "base/memory.h"

// The rounds end when one gains less than a share of the hull's size: a tiny share at first, and
// after the usual work a larger one. So only a hull that is still far too wide costs more.
enum { WORK_USUAL = 400000, WORK_MAX = 5000000 };
#define GAIN_FINE 1e-6
#define GAIN_COARSE 5e-4

// A direction as a sum of two neighbouring ones. Reach is convex, so the sum of theirs bounds it.
typedef struct {
    int side;
    double first, second, offset;
} DirectionMix;

static DirectionMix mix_of(Point v) {
    const double length = fabs(v.x) + fabs(v.y);
    if (!(length > 0))
        return (DirectionMix){0};
    const double position = HULL_QUARTER * (v.y >= 0 ? 1 - v.x / length : 3 + v.x / length);
    const int side = position < HULL_SIDES ? (int)position : HULL_SIDES - 1;
    return (DirectionMix){side, length * (side + 1 - position), length * (position - side), 0};
}

static Point direction_of(int side) {
    const double position = (double)side / HULL_QUARTER, x = fabs(position - 2) - 1;
    return (Point){x, (position < 2 ? 1 : -1) * (1 - fabs(x))};
}

static double mix_reach(const Hull *hull, DirectionMix mix) {
    return mix.offset + mix.first * hull->reach[mix.side] + mix.second * hull->reach[mix.side + 1];
}

double hull_reach(const Hull *hull, Point direction) {
    return mix_reach(hull, mix_of(direction));
}

static bool is_worth_a_round(const Hull *hull, double gain, int done) {
    const double size = fmax(hull->reach[0] + hull->reach[HULL_SIDES / 2],
                             hull->reach[HULL_QUARTER] + hull->reach[HULL_SIDES - HULL_QUARTER]);
    return done < WORK_MAX && gain > size * (done < WORK_USUAL ? GAIN_FINE : GAIN_COARSE);
}

// An attractor reaches no farther than its images do, so each round keeps the bounds true.
bool hull_init(Hull *hull, const System *system, Disc disc, Error *error) {
    const int count = system->map_count, work = count * (HULL_SIDES + 1);
    DirectionMix *mixes = memory_alloc((size_t)work, sizeof *mixes, error);
    if (!mixes)
        return false;
    for (int side = 0; side <= HULL_SIDES; side++) {
        const Point v = direction_of(side);
        hull->reach[side] =
            v.x * disc.center.x + v.y * disc.center.y + hypot(v.x, v.y) * disc.radius;
        for (int i = 0; i < count; i++) {
            const Affine m = system->maps[i].affine;
            DirectionMix *mix = &mixes[side * count + i];
            *mix = mix_of((Point){m.a * v.x + m.c * v.y, m.b * v.x + m.d * v.y});
            mix->offset = v.x * m.e + v.y * m.f;
        }
    }
    double gain = INFINITY;
    for (int done = 0; is_worth_a_round(hull, gain, done); done += work) {
        gain = 0;
        for (int side = 0; side <= HULL_SIDES; side++) {
            double farthest = -INFINITY;
            for (int i = 0; i < count; i++) {
                const double reach = mix_reach(hull, mixes[side * count + i]);
                farthest = reach > farthest ? reach : farthest;
            }
            gain = fmax(gain, hull->reach[side] - farthest);
            hull->reach[side] = fmin(hull->reach[side], farthest);
        }
    }
    free(mixes);
    return true;
}
