#include "scene/expr/root.h"

#include <float.h>
#include <math.h>

// The fine scan runs only if the coarse one fails. More steps tell closer roots apart, and cost
// time on every frame.
enum { COARSE_STEPS = 32, FINE_STEPS = 1024, ITERATIONS_MAX = 200 };

#define ROUNDING 1e-13 // a value this much smaller than its neighbours is taken for 0
#define JUMP 1e-3      // a change of sign that leaves more than this is a jump or a pole
#define TOUCH 1e-6     // a dip that falls to this share of its side touches 0

typedef struct {
    double x, y;
} RootSample;

typedef struct {
    RootFunction function;
    double scale;       // the largest finite value that the scan has met
    RootSample nearest; // to 0, of those inside
    double root;
} RootSearch;

static RootSample probe(const RootSearch *search, double x) {
    return (RootSample){x, search->function.at(search->function.context, x)};
}

static bool straddle(RootSample a, RootSample b) {
    return (a.y < 0 && b.y >= 0) || (a.y > 0 && b.y <= 0);
}

static bool touch(double a, double b) {
    return fabs(a - b) <= DBL_EPSILON * fabs(a);
}

static RootSample nearer(RootSample a, RootSample b) {
    return fabs(b.y) < fabs(a.y) ? b : a;
}

// Ridders' method, which at the least halves the interval in each round.
static bool refine(RootSearch *search, RootSample a, RootSample b) {
    double before = NAN;
    for (int i = 0; i < ITERATIONS_MAX && b.y != 0 && !touch(a.x, b.x); i++) {
        const RootSample middle = probe(search, a.x / 2 + b.x / 2);
        const double x = middle.x + (middle.x - a.x) * copysign(1, a.y) * middle.y /
                                        sqrt(middle.y * middle.y - a.y * b.y);
        *(straddle(a, middle) ? &b : &a) = middle;
        if (isnan(middle.y))
            return false;
        if (!(x > a.x && x < b.x))
            continue;
        const RootSample guess = probe(search, x);
        *(straddle(a, guess) ? &b : &a) = guess;
        if (touch(x, before))
            break;
        before = x;
    }
    const RootSample best = nearer(a, b);
    search->root = best.x;
    return fabs(best.y) <= JUMP * search->scale;
}

// The last point, on the way from `inside` to `outside`, at which the function is defined.
static RootSample find_edge(const RootSearch *search, RootSample inside, RootSample outside) {
    for (int i = 0; i < DBL_MANT_DIG; i++) {
        const RootSample middle = probe(search, inside.x / 2 + outside.x / 2);
        *(isnan(middle.y) ? &outside : &inside) = middle;
    }
    return inside;
}

static bool look_between(RootSearch *search, RootSample a, RootSample b) {
    if (isnan(a.y) && !isnan(b.y))
        a = find_edge(search, b, a);
    else if (isnan(b.y) && !isnan(a.y))
        b = find_edge(search, a, b);
    if (isfinite(b.y))
        search->scale = fmax(search->scale, fabs(b.y));
    search->root = a.x;
    return a.y == 0 || (straddle(a, b) && refine(search, a, b));
}

// Goes in even steps, and then ever more slowly, since a root at `high` hides a change of sign
// just before it.
static bool scan(RootSearch *search, RootSample low, double high, int steps) {
    const double step = high / steps - low.x / steps;
    RootSample last = low;
    for (int i = 1; i < steps + DBL_MANT_DIG / 2; i++) {
        const double x = i < steps ? low.x + i * step : high - (high - last.x) / 4;
        if (x >= high)
            break;
        const RootSample next = probe(search, x);
        if (look_between(search, last, next))
            return true;
        if (i < steps)
            search->nearest = nearer(search->nearest, next);
        last = next;
    }
    return false;
}

// Where the function comes nearest to 0 it may touch it, or cross it twice between two steps.
static bool look_at_dip(RootSearch *search, double step) {
    const double side = copysign(1, search->nearest.y);
    const RootSample left = probe(search, search->nearest.x - step);
    double a = left.x, b = search->nearest.x + step;
    if (!(side * left.y >= side * search->nearest.y &&
          side * probe(search, b).y >= side * search->nearest.y))
        return false;
    RootSample best = search->nearest;
    for (int i = 0; i < ITERATIONS_MAX && side * best.y > 0 && !touch(a, b); i++) {
        const RootSample p = probe(search, a + (b - a) / 3), q = probe(search, b - (b - a) / 3);
        best = side * p.y < side * q.y ? p : q;
        *(best.x == p.x ? &b : &a) = best.x == p.x ? q.x : p.x;
    }
    if (straddle(left, best))
        return refine(search, left, best);
    search->root = best.x;
    return fabs(best.y) <= TOUCH * fabs(left.y);
}

static bool is_root_at_end(const RootSearch *search, RootSample end, double step) {
    if (end.y == 0)
        return true;
    const double beside = fabs(probe(search, end.x + step).y);
    return isfinite(beside) && fabs(end.y) <= ROUNDING * beside;
}

bool root_find(RootFunction function, double low, double high, double *root) {
    RootSearch search = {.function = function, .nearest = {low, INFINITY}};
    const double step = high / FINE_STEPS - low / FINE_STEPS;
    const RootSample first = probe(&search, low);
    search.scale = isfinite(first.y) ? fabs(first.y) : 0;
    if (is_root_at_end(&search, first, step)) {
        *root = low;
    } else if (scan(&search, first, high, COARSE_STEPS) || scan(&search, first, high, FINE_STEPS) ||
               (isfinite(search.nearest.y) && look_at_dip(&search, step))) {
        *root = search.root;
    } else {
        *root = high;
        return is_root_at_end(&search, probe(&search, high), -step);
    }
    return true;
}
