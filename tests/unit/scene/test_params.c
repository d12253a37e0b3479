// The mathematics behind `solve` and `keys`.
#include "support/check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "scene/expr/curve.h"
#include "scene/expr/root.h"

static double zigzag(void *dimension, double l) {
    const double d = *(const double *)dimension;
    return 2 * pow((1 - l * l) / 4, d / 2) + pow(l, d) - 1;
}

static double zigzag_root(double dimension) {
    double root;
    assert_true(root_find((RootFunction){zigzag, &dimension}, 0, 1, &root));
    return root;
}

static void the_zigzag_has_its_known_roots(void **state) {
    (void)state;
    assert_near(zigzag_root(1), 0, 0);
    assert_near(zigzag_root(1.2), 0.2085, 5e-5);
    assert_near(zigzag_root(1.5), 0.66827, 5e-6);
    assert_near(zigzag_root(1.75), 0.97752, 5e-6);
    assert_near(zigzag_root(1.8), 0.99441, 5e-6);
}

// As D nears 2, 1 - L nears 2 D^(-2 / (2 - D)).
static void a_root_that_crowds_the_high_end_is_found(void **state) {
    (void)state;
    double before = 0;
    for (int i = 1; i <= 950; i++) {
        double d = 1 + i / 1000.0;
        const double root = zigzag_root(d);
        assert_true(before < root && root < 1);
        assert_near(zigzag(&d, root), 0, 2e-15);
        if (i >= 900)
            assert_near((1 - root) / (2 * pow(d, -2 / (2 - d))), 1, 0.01);
        before = root;
    }
}

typedef struct {
    double (*function)(double);
    double low, high, root; // NAN for none
} Problem;

static double problem_at(void *problem, double x) {
    return ((const Problem *)problem)->function(x);
}

static double touching(double x) {
    return (x - 0.3) * (x - 0.3);
}

static double just_missing(double x) {
    return touching(x) + 1e-9;
}

static double close_pair(double x) {
    return (x - 0.30001) * (x - 0.30002);
}

static double near_an_edge(double x) {
    return sqrt(x - 0.3) - 1e-3;
}

static double jumping(double x) {
    return floor(x) - 0.5;
}

static void awkward_equations_get_the_right_root_or_none(void **state) {
    (void)state;
    Problem problems[] = {
        {sin, M_PI, 8, M_PI},
        {sin, 1, 2 * M_PI, M_PI},
        {sin, 1, M_PI, M_PI},
        {tan, 1, 4, M_PI},
        {tan, 1, 2, NAN},
        {log, 0, 1e6, 1},
        {log, -5, 5, 1},
        {cbrt, -1, 2, 0},
        {exp, -5, 5, NAN},
        {touching, 0, 1, 0.3},
        {just_missing, 0, 1, NAN},
        {close_pair, 0, 1, 0.30001},
        {near_an_edge, 0, 1, 0.300001},
        {jumping, 0, 3, NAN},
        {log, 1, 1, 1},
        {sinh, -1e300, 3e300, 0},
    };
    for (int i = 0; i < COUNT_OF(problems); i++) {
        Problem *problem = &problems[i];
        double root;
        const bool found =
            root_find((RootFunction){problem_at, problem}, problem->low, problem->high, &root);
        if (found == isnan(problem->root) || (found && !(fabs(root - problem->root) < 1e-9)))
            fail_msg("problem %d gives %g, expected %g", i, found ? root : NAN, problem->root);
    }
}

static void every_ease_meets_its_keys_and_holds_beyond_them(void **state) {
    (void)state;
    const Point keys[] = {{0.2, 1}, {0.5, 16}, {0.9, 4}};
    const double quarter[] = {4.75, 1 + 7.5 * (1 - sqrt(0.5)), 1, 2};
    for (Ease ease = EASE_LINEAR; ease <= EASE_SPLINE; ease++) {
        const Curve curve = {keys, COUNT_OF(keys), ease, false};
        for (int i = 0; i < COUNT_OF(keys); i++)
            assert_near(curve_value(&curve, keys[i].x), keys[i].y, 1e-12);
        assert_near(curve_value(&curve, 0), 1, 0);
        assert_near(curve_value(&curve, 1), 4, 0);
        if (ease != EASE_SPLINE)
            assert_near(curve_value(&curve, 0.275), quarter[ease], 1e-12);
    }
}

static void a_looping_spline_has_no_corner(void **state) {
    (void)state;
    unsigned short seed[3] = {2, 4, 6};
    for (int trial = 0; trial < 200; trial++) {
        Point keys[6];
        const int count = 1 + trial % 5;
        for (int i = 0; i < count; i++)
            keys[i] = (Point){(i + 0.5 * erand48(seed) * (trial % 2)) / count, erand48(seed)};
        keys[count] = (Point){keys[0].x + 1, keys[0].y};
        const Curve curve = {keys, count + (trial % 4 < 2), EASE_SPLINE, true};
        for (int i = 0; i < count; i++) {
            const double t = keys[i].x, step = 1e-7, value = curve_value(&curve, t);
            assert_near(value, keys[i].y, 1e-12);
            assert_near((curve_value(&curve, t + step) - value) / step,
                        (value - curve_value(&curve, fmod(t + 1 - step, 1))) / step, 1e-3);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_zigzag_has_its_known_roots),
        cmocka_unit_test(a_root_that_crowds_the_high_end_is_found),
        cmocka_unit_test(awkward_equations_get_the_right_root_or_none),
        cmocka_unit_test(every_ease_meets_its_keys_and_holds_beyond_them),
        cmocka_unit_test(a_looping_spline_has_no_corner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
