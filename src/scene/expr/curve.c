#include "scene/expr/curve.h"

#define SAME_TIME 1e-12

double curve_ease(Ease ease, double progress) {
    if (ease == EASE_STEP)
        return progress >= 1;
    return ease == EASE_SINE ? (1 - cos(M_PI * progress)) / 2 : progress;
}

static double duration(const Curve *curve) {
    return curve->keys[curve->count - 1].x - curve->keys[0].x;
}

static bool is_periodic(const Curve *curve) {
    return curve->loop && curve->ease == EASE_SPLINE && duration(curve) < 1 + SAME_TIME;
}

// A periodic curve has a key at any index. A last key a whole loop after the first stands for the
// first, and what it has gained, as an angle gains 360, is gained in every loop.
static Point key_at(const Curve *curve, int index) {
    if (!is_periodic(curve))
        return curve->keys[index];
    const bool closed = duration(curve) > 1 - SAME_TIME;
    const int period = curve->count - closed;
    const double gain = closed ? curve->keys[period].y - curve->keys[0].y : 0;
    const int loops = (index + period) / period - 1;
    const Point key = curve->keys[index - loops * period];
    return (Point){key.x + loops, key.y + loops * gain};
}

static double chord(Point from, Point to) {
    return (to.y - from.y) / (to.x - from.x);
}

// That of the parabola through the key and its neighbours.
static double slope_at(const Curve *curve, int index) {
    if (!is_periodic(curve) && (index == 0 || index == curve->count - 1))
        return index ? chord(curve->keys[index - 1], curve->keys[index])
                     : chord(curve->keys[0], curve->keys[1]);
    const Point before = key_at(curve, index - 1), key = key_at(curve, index),
                after = key_at(curve, index + 1);
    return (chord(before, key) * (after.x - key.x) + chord(key, after) * (key.x - before.x)) /
           (after.x - before.x);
}

// The last key at or before `t`.
static int find_key(const Curve *curve, double t) {
    int low = 0, high = curve->count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(curve->keys[middle].x <= t ? &low : &high) = middle;
    }
    return low;
}

double curve_value(const Curve *curve, double t) {
    const Point first = curve->keys[0], last = curve->keys[curve->count - 1];
    if (is_periodic(curve))
        t -= floor(t - first.x);
    else if (t <= first.x || t >= last.x)
        return t <= first.x ? first.y : last.y;
    const int index = find_key(curve, t);
    const Point from = key_at(curve, index), to = key_at(curve, index + 1);
    const double span = to.x - from.x, k = (t - from.x) / span;
    if (curve->ease == EASE_GEOMETRIC)
        return from.y * exp(k * (log(fabs(to.y)) - log(fabs(from.y))));
    if (curve->ease != EASE_SPLINE)
        return from.y + (to.y - from.y) * curve_ease(curve->ease, k);
    return from.y + (to.y - from.y) * k * k * (3 - 2 * k) +
           span * k * (1 - k) * (slope_at(curve, index) * (1 - k) - slope_at(curve, index + 1) * k);
}
