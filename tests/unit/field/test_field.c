// Every method against the definition, on seeded random systems.
#include <stdlib.h>

#include "support/fractals.h"

typedef struct {
    Gpu *gpu;
    Field *field;
} Rig;

static int open_rig(void **state) {
    Error error;
    Rig *rig = calloc(1, sizeof *rig);
    *state = rig;
    return rig && (rig->gpu = gpu_create("software", &error)) &&
                   (rig->field = field_create(rig->gpu, &error))
               ? 0
               : -1;
}

static int close_rig(void **state) {
    Rig *rig = *state;
    field_destroy(rig->field);
    gpu_destroy(rig->gpu);
    free(rig);
    return 0;
}

// The first channel, or for blocks every pixel, row by row.
static float *read_back(const Target *target) {
    const size_t width = (size_t)target->width, count = width * target->height;
    float *texels = calloc(4 * count, sizeof *texels), *values = calloc(4 * count, sizeof *values);
    assert_true(texels && values);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_FLOAT, texels);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    for (size_t i = 0; i < 4 * count; i++) {
        if (field_is_blocks(target))
            values[(i / 4 / width * 2 + i / 2 % 2) * 2 * width + i / 4 % width * 2 + i % 2] =
                texels[i];
        else if (i % 4 == 0)
            values[i / 4] = texels[i];
    }
    free(texels);
    return values;
}

static float *render(const Rig *rig, const Specimen *specimen, const char *method, Window window) {
    Error error;
    const FieldRequest request = {.fractal = &specimen->fractal,
                                  .window = window,
                                  .quality = QUALITY_NORMAL,
                                  .method = method,
                                  .takes_blocks = true};
    const Target *target = field_render(rig->field, &request, &error);
    assert_ok(target, error);
    return read_back(target);
}

// Frees both.
static double mean_difference(float *a, float *b, Window window) {
    const int count = window.width * window.height;
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += fabsf(a[i] - b[i]);
    free(a);
    free(b);
    return sum / count;
}

// The tree is slow, so it draws one pixel in each square of five.
static double error_at_640x480(const Rig *rig, const Specimen *specimen, const char *method) {
    const Window fine = window_of_view(specimen->view, 640, 480);
    const Window coarse = window_of_view(specimen->view, 128, 96);
    float *values = render(rig, specimen, method, fine);
    for (int i = 0; i < 128 * 96; i++)
        values[i] = values[(i / 128 * 5 + 2) * 640 + i % 128 * 5 + 2];
    return mean_difference(values, render(rig, specimen, "tree", coarse), coarse);
}

// The recursion just as it is defined, in scene units and with nothing pruned.
static double defined_time(const Fractal *fractal, int group, Point x, double left) {
    const Disc disc = fractal->disc;
    const Group *maps = &fractal->geometry.system.groups[group];
    const double from = point_distance(x, disc.center);
    double best = 0;
    for (int i = 0; i < maps->count && from < disc.radius && left > 0; i++) {
        const Map *map = &fractal->geometry.system.maps[maps->members[i]];
        const Point y = affine_apply(affine_invert(map->affine), x);
        const double to = point_distance(y, disc.center);
        best = fmax(best, to >= disc.radius ? map->steps * log(disc.radius / from) / log(to / from)
                                            : map->steps + defined_time(fractal, map->after, y,
                                                                        left - map->steps));
    }
    return best;
}

static void test_tree_follows_the_definition(void **state) {
    for (int seed = 1; seed <= 12; seed++) {
        Specimen specimen = specimen_draw(seed % 2 ? SHEARED : RECURRENT, (uint64_t)seed);
        Fractal *fractal = &specimen.fractal;
        for (int i = 0; seed > 6 && i < fractal->geometry.system.map_count; i++)
            fractal->geometry.system.maps[i].steps = 1 + 0.3 * i;
        const Window window = window_of_view(specimen.view, 24, 18);
        float *values = render(*state, &specimen, "tree", window);
        for (int i = 0; i < 24 * 18; i++) {
            const int row = i / 24;
            const Point offset = affine_apply(window.to_scene, (Point){i % 24 + 0.5, row + 0.5});
            const Point x = {window.anchor.x + offset.x, window.anchor.y + offset.y};
            const double time =
                defined_time(fractal, fractal->geometry.system.shown, x, fractal->ceiling);
            assert_near(values[i], fmin(time, fractal->ceiling), 1e-5);
        }
        free(values);
        system_release(&fractal->geometry.system);
    }
}

static void check_family(const Rig *rig, Family family, int first_seed, int last_seed) {
    for (int seed = first_seed; seed <= last_seed; seed++) {
        Specimen specimen = specimen_draw(family, (uint64_t)seed);
        assert_near(error_at_640x480(rig, &specimen, NULL), 0, 0.03);
        system_release(&specimen.fractal.geometry.system);
    }
}

static void test_cascade_agrees_with_the_tree_on_shearing_maps(void **state) {
    check_family(*state, SHEARED, 1, 9);
}

static void test_cascade_agrees_with_the_tree_on_recurrent_systems(void **state) {
    check_family(*state, RECURRENT, 1, 12);
}

static void test_cascade_agrees_with_the_tree_under_overlap(void **state) {
    check_family(*state, OVERLAPPING, 1, 5);
}

static void test_cascade_agrees_with_the_tree_in_deep_zooms(void **state) {
    check_family(*state, ZOOMED, 1, 12);
}

static void test_published_methods_agree_with_the_tree(void **state) {
    static const char *const methods[] = {"buffer", "grid", "inplace"};
    for (int i = 0; i < 6; i++) {
        Specimen specimen = specimen_draw(i < 3 ? SHEARED : RECURRENT, 3);
        assert_near(error_at_640x480(*state, &specimen, methods[i % 3]), 0, 0.02);
        system_release(&specimen.fractal.geometry.system);
    }
}

// A 16 by 16 grid of maps, each with predecessors of its own.
static void test_256_maps_with_256_groups(void **state) {
    Specimen specimen = {.fractal.disc.radius = 1.5, .view.width = 0.6};
    System *system = &specimen.fractal.geometry.system;
    Error error;
    uint64_t seed = 1;
    assert_ok(system_init(system, 256, &error), error);
    for (int i = 0; i < 256; i++) {
        const int row = i / 16;
        int members[256], count = 0;
        for (int k = 0; k < 256; k++)
            if (k == i || draw_between(&seed, 0, 1) < 0.05)
                members[count++] = k;
        system->maps[i].affine = (Affine){0.06, 0, 0, 0.06, (i % 16 - 7.5) / 8, (row - 7.5) / 8};
        system->maps[i].after = system_group(system, members, count, &error);
    }
    specimen_set_precision(&specimen, 0.001);
    assert_near(error_at_640x480(*state, &specimen, NULL), 0, 0.03);
    system_release(system);
}

static void test_addresses_agree_with_the_tree(void **state) {
    for (int seed = 1; seed <= 3; seed++) {
        Specimen specimen = specimen_draw((Family)(seed - 1), 2);
        specimen.fractal.field = FIELD_INDEX;
        const Window window = window_of_view(specimen.view, 160, 120);
        float *fast = render(*state, &specimen, NULL, window);
        float *exact = render(*state, &specimen, "tree", window);
        int wrong = 0, distinct = 0;
        for (int i = 0; i < 160 * 120; i++) {
            wrong += fast[i] != exact[i];
            distinct += exact[i] != exact[0];
        }
        assert_true(distinct > 1000);
        assert_near(wrong / (160.0 * 120), 0, 0.01);
        free(fast);
        free(exact);
        system_release(&specimen.fractal.geometry.system);
    }
}

static void test_a_shifted_sample_is_that_of_a_shifted_window(void **state) {
    const Rig *rig = *state;
    Specimen specimen = specimen_draw(SHEARED, 8);
    const Window window = window_of_view(specimen.view, 80, 60);
    Window moved = window;
    moved.to_scene = affine_compose(window.to_scene, (Affine){1, 0, 0, 1, 0.4, -0.3});
    Error error;
    float *centred = render(rig, &specimen, NULL, window);
    const Target *target = field_resample(rig->field, (Point){0.4, -0.3}, NULL, &error);
    assert_ok(target, error);
    float *shifted = read_back(target);
    const double near = mean_difference(shifted, render(rig, &specimen, NULL, moved), window);
    const double far = mean_difference(centred, render(rig, &specimen, NULL, moved), window);
    assert_near(near / far, 0, 0.1);
    system_release(&specimen.fractal.geometry.system);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_tree_follows_the_definition),
        cmocka_unit_test(test_cascade_agrees_with_the_tree_on_shearing_maps),
        cmocka_unit_test(test_cascade_agrees_with_the_tree_on_recurrent_systems),
        cmocka_unit_test(test_cascade_agrees_with_the_tree_under_overlap),
        cmocka_unit_test(test_cascade_agrees_with_the_tree_in_deep_zooms), // slow
        cmocka_unit_test(test_published_methods_agree_with_the_tree),      // slow
        cmocka_unit_test(test_256_maps_with_256_groups),
        cmocka_unit_test(test_addresses_agree_with_the_tree),
        cmocka_unit_test(test_a_shifted_sample_is_that_of_a_shifted_window),
    };
    return cmocka_run_group_tests(tests, open_rig, close_rig);
}
