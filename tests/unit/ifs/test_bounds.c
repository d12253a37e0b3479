// Boxes, discs and dimensions, against published figures and chaos games.
#include <stdlib.h>

#include "base/memory.h"
#include "ifs/bounds.h"
#include "ifs/dimension.h"
#include "ifs/disc.h"
#include "support/check.h"

enum { MAPS_MAX = 256 };

typedef struct {
    int count;
    Affine maps[4];
    Box box;
    Disc ball;
} Known;

// Chu and Chen's dragon, coral and fern.
static const Known KNOWN[] = {
    {2,
     {{0.824074, 0.281482, -0.212346, 0.864198, -1.882290, -0.110607},
      {0.088272, 0.520988, -0.463889, -0.377778, 0.785360, 8.095795}},
     {-6.19908, 6.14980, -0.20877, 10.11001},
     {{2.169, 4.307}, 19.407}},
    {3,
     {{0.307692, -0.531469, -0.461538, -0.293706, 5.401953, 8.655175},
      {0.307692, -0.076923, 0.153846, -0.447552, -1.295248, 4.152990},
      {0, 0.545455, 0.692308, -0.195804, -4.893637, 7.269794}},
     {-4.93103, 4.99862, -0.06855, 10.03139},
     {{-0.463, 5.054}, 9.970}},
    {4,
     {{0, 0, 0, 0.16, 0, 0},
      {0.85, 0.04, -0.04, 0.85, 0, 1.6},
      {0.2, -0.26, 0.23, 0.22, 0, 1.6},
      {-0.15, 0.28, 0.26, 0.24, 0, 0.44}},
     {-2.18192, 2.65578, 0, 9.99827},
     {{0.028, 1.444}, 9.281}},
};

static System plain(const Affine *maps, int count) {
    System system;
    Error error;
    assert_ok(system_init(&system, count, &error), error);
    for (int i = 0; i < count; i++)
        system.maps[i].affine = maps[i];
    return system;
}

static void set_after(System *system, int map, const int *members, int count) {
    Error error;
    system->maps[map].after = system_group(system, members, count, &error);
    assert_ok(system->maps[map].after >= 0, error);
}

static System random_system(unsigned short seed[3], int count, double stretch, bool recurrent) {
    Affine maps[MAPS_MAX];
    for (int i = 0; i < count; i++) {
        const Point fixed = {erand48(seed), erand48(seed)};
        Axes axes = {7 * erand48(seed), stretch, 0, 0};
        axes.minor = stretch * (2 * erand48(seed) - 1);
        axes.last = 7 * erand48(seed);
        maps[i] = affine_of_axes(axes, fixed, fixed);
    }
    System system = plain(maps, count);
    for (int i = 0; recurrent && i < count; i++) {
        int members[MAPS_MAX], found = 0;
        for (int j = 0; j < count; j++)
            if (j == (i + 1) % count || erand48(seed) < 2.0 / count)
                members[found++] = j;
        set_after(&system, i, members, found);
    }
    return system;
}

static Point random_point(const System *system, int group, unsigned short seed[3]) {
    Affine word = AFFINE_IDENTITY;
    while (affine_stretch(word) > 1e-12) {
        const Group *members = &system->groups[group];
        const Map *map = &system->maps[members->members[nrand48(seed) % members->count]];
        word = affine_compose(word, map->affine);
        group = map->after;
    }
    return (Point){word.e, word.f};
}

static void assert_box(Box box, Box expected, double tolerance) {
    assert_near(box.xmin, expected.xmin, tolerance);
    assert_near(box.xmax, expected.xmax, tolerance);
    assert_near(box.ymin, expected.ymin, tolerance);
    assert_near(box.ymax, expected.ymax, tolerance);
}

static void boxes_and_balls_match_the_known_figures(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(KNOWN); i++) {
        System system = plain(KNOWN[i].maps, KNOWN[i].count);
        Box box;
        Disc ball = {0}, best = {0};
        Error error;
        assert_ok(bounds_box(&system, 1e-7, &box, &error), error);
        assert_box(box, KNOWN[i].box, 2e-5);
        assert_true(disc_hart_defanti(&system, &ball) && disc_optimised(&system, &best));
        assert_near(point_distance(ball.center, KNOWN[i].ball.center), 0, 1e-3);
        assert_near(ball.radius, KNOWN[i].ball.radius, 1e-3);
        assert_near(best.radius / ball.radius, 0.7, 0.29);
        system_release(&system);
    }
}

static void every_group_box_holds_its_chaos_game(void **state) {
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int trial = 0; trial < 40; trial++) {
        const int count = trial == 1 ? MAPS_MAX : 2 + trial % 5;
        System system = random_system(seed, count, 0.2 + 0.019 * trial, trial % 2);
        Box boxes[MAPS_MAX + 1];
        Error error;
        assert_ok(bounds_boxes(&system, trial % 3 ? 1e-2 : 1e-7, boxes, &error), error);
        for (int i = 0; i < 2000; i++) {
            const int group = i % system.group_count;
            const Point p = random_point(&system, group, seed);
            assert_box(box_join(boxes[group], (Box){p.x, p.x, p.y, p.y}), boxes[group], 1e-9);
        }
        system_release(&system);
    }
}

static void slow_maps_and_ties_get_exact_boxes(void **state) {
    (void)state;
    const double ratios[] = {0.5, 0.9, 0.999999};
    for (int i = 0; i < COUNT_OF(ratios); i++) {
        const double s = ratios[i], t = 1 - s;
        System system =
            plain((Affine[]){{s, 0, 0, s, 0, 0}, {s, 0, 0, s, 2 * t, 0}, {s, 0, 0, s, t, t}}, 3);
        Box box;
        Error error;
        assert_ok(bounds_box(&system, 1e-7, &box, &error), error);
        assert_box(box, (Box){0, 2, 0, 1}, 1e-6);
        system_release(&system);
    }
}

// Steps of length 1 that shrink by 0.95 reach 20 at most.
static void slow_maps_that_turn_get_a_close_box(void **state) {
    (void)state;
    Affine maps[24];
    for (int i = 0; i < COUNT_OF(maps); i++)
        maps[i] = affine_of_axes((Axes){i * i, 0.95, 0.95, 0}, (Point){0, 0},
                                 (Point){cos(i * M_PI / 12), sin(i * M_PI / 12)});
    System system = plain(maps, COUNT_OF(maps));
    Box box;
    Error error;
    assert_ok(bounds_box(&system, 1e-7, &box, &error), error);
    // Some map always steps within 7.5 degrees of any direction.
    const double least = 20 * cos(M_PI / 24), middle = (least + 20) / 2;
    assert_box(box, (Box){-middle, middle, -middle, middle}, 20 - middle + 1e-6);
    system_release(&system);
}

static void a_group_with_only_finite_paths_is_empty(void **state) {
    (void)state;
    System system = plain(
        (Affine[]){{0.5, 0, 0, 0.5, 1, 0}, {0.5, 0, 0, 0.5, 9, 9}, {0.5, 0, 0, 0.5, 7, 7}}, 3);
    set_after(&system, 1, (int[]){2}, 1);
    set_after(&system, 2, NULL, 0);
    Box boxes[3];
    Error error;
    assert_ok(bounds_boxes(&system, 1e-7, boxes, &error), error);
    assert_box(boxes[0], (Box){2, 2, 0, 0}, 1e-9);
    assert_true(boxes[1].xmin > boxes[1].xmax && boxes[2].xmin > boxes[2].xmax);
    system_release(&system);
}

static void space_gets_a_box_unless_a_map_expands(void **state) {
    (void)state;
    // The second map turns x into y into z, so its orbit of the origin spirals to (8, 4, 2) / 7.
    SpaceMap maps[] = {{{{0.5, 0, 0}, {0, 0.5, 0}, {0, 0, 0.5}}, {0, 0, 0}},
                       {{{0, 0, 0.5}, {0.5, 0, 0}, {0, 0.5, 0}}, {1, 0, 0}}};
    SpaceBox box;
    Error error;
    assert_ok(bounds_space_box(maps, 2, 1e-7, &box, &error), error);
    for (int k = 0; k < 3; k++) {
        assert_near(box.low[k], 0, 1e-6);
        assert_near(box.high[k], (8 >> k) / 7.0, 1e-6);
    }
    maps[0].matrix[0][0] = 1.5;
    assert_false(bounds_space_box(maps, 2, 1e-7, &box, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
}

static void the_least_disc_just_holds_its_image(void **state) {
    (void)state;
    unsigned short seed[3] = {4, 5, 6};
    System system = random_system(seed, 50, 0.8, false);
    const Point center = {0.3, -0.2};
    for (int i = 0; i < system.map_count; i++) {
        const double radius = disc_map_radius(system.maps[i].affine, center);
        double farthest = 0;
        for (int k = 0; k < 4000; k++) {
            const Point rim = {center.x + radius * cos(k * M_PI / 2000),
                               center.y + radius * sin(k * M_PI / 2000)};
            farthest =
                fmax(farthest, point_distance(affine_apply(system.maps[i].affine, rim), center));
        }
        assert_near(farthest / radius, 1, 1e-6);
    }
    system_release(&system);
}

static void the_envelope_solves_canrights_equation(void **state) {
    (void)state;
    System system = plain(KNOWN[2].maps, KNOWN[2].count);
    Disc envelope[4];
    assert_true(disc_canright(&system, envelope));
    for (int i = 0; i < 4; i++) {
        double reach = 0;
        for (int j = 0; j < 4; j++)
            if (j != i)
                reach = fmax(reach, envelope[j].radius +
                                        point_distance(envelope[i].center, envelope[j].center));
        assert_near(envelope[i].radius, affine_stretch(system.maps[i].affine) * reach, 1e-9);
    }
    system_release(&system);
}

static void dimension_follows_the_control_graph(void **state) {
    (void)state;
    System system = plain((Affine[]){{0.5, 0, 0, 0.5, 0, 0}, {0, 0.5, 0.5, 0, 1, 0}}, 2);
    double dimension;
    Error error;
    assert_ok(dimension_similarity(&system, &dimension, &error), error);
    assert_near(dimension, 1, 1e-9);
    set_after(&system, 1, (int[]){0}, 1);
    assert_ok(dimension_similarity(&system, &dimension, &error), error);
    assert_near(dimension, log2((1 + sqrt(5)) / 2), 1e-9);
    system.maps[0].affine.b = 0.1;
    assert_ok(dimension_similarity(&system, &dimension, &error), error);
    assert_true(isnan(dimension));
    system_release(&system);
}

static void thickening_keeps_the_image_in_place(void **state) {
    (void)state;
    const Affine flat = {0.2, 0.4, 0.1, 0.2, 3, 4};
    const Point pivot = {100, -50};
    const Affine thick = affine_thicken(flat, 0.01, pivot);
    assert_near(affine_axes(thick).minor, 0.01, 1e-12);
    assert_near(affine_stretch(thick), affine_stretch(flat), 1e-12);
    assert_near(point_distance(affine_apply(thick, pivot), affine_apply(flat, pivot)), 0, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(boxes_and_balls_match_the_known_figures),
        cmocka_unit_test(every_group_box_holds_its_chaos_game),
        cmocka_unit_test(slow_maps_and_ties_get_exact_boxes),
        cmocka_unit_test(slow_maps_that_turn_get_a_close_box),
        cmocka_unit_test(a_group_with_only_finite_paths_is_empty),
        cmocka_unit_test(space_gets_a_box_unless_a_map_expands),
        cmocka_unit_test(the_least_disc_just_holds_its_image),
        cmocka_unit_test(the_envelope_solves_canrights_equation),
        cmocka_unit_test(dimension_follows_the_control_graph),
        cmocka_unit_test(thickening_keeps_the_image_in_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
