#include "support/check.h"

#include <string.h>

#include "base/memory.h"
#include "color/oklab.h"
#include "color/palette.h"

enum { COUNT = 1025 };

static void sample(PaletteChoice choice, Color colors[COUNT]) {
    Error error = {0};
    assert_ok(palette_sample(&choice, 1, colors, COUNT, &error), error);
}

static double difference(Color a, Color b) {
    return fmaxf(fabsf(a.red - b.red), fmaxf(fabsf(a.green - b.green), fabsf(a.blue - b.blue)));
}

static void oklab_has_the_published_value_of_red_and_returns_from_it(void **state) {
    (void)state;
    const Oklab red = oklab_of_color((Color){1, 0, 0, 1});
    assert_near(red.lightness, 0.62796, 1e-4);
    assert_near(red.a, 0.22486, 1e-4);
    assert_near(red.b, 0.12585, 1e-4);
    const Color teal = {0.02F, 0.5F, 0.6F, 1};
    assert_near(difference(oklab_to_color(oklab_of_color(teal)), teal), 0, 1e-5);
}

static void a_list_passes_through_its_colours_and_blends_by_lightness(void **state) {
    (void)state;
    const Color list[] = {{0, 0, 0, 1}, {1, 1, 1, 1}, {0.2F, 0.4F, 0.8F, 1}};
    Color colors[COUNT];
    sample((PaletteChoice){.colors = list, .color_count = 3}, colors);
    for (int i = 0; i < 3; i++)
        assert_near(difference(colors[i * 512], list[i]), 0, 1e-4);
    // Half of white's lightness is an eighth of its light.
    assert_near(colors[256].green, 0.38857, 1e-4);
}

static void a_stepped_gradient_gives_each_colour_an_equal_share(void **state) {
    (void)state;
    Color steps[] = {{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}, {1, 1, 1, 1}};
    Color colors[COUNT];
    sample((PaletteChoice){.gradient = &(Gradient){4, steps, true}}, colors);
    for (int i = 0; i < COUNT; i++)
        assert_near(difference(colors[i], steps[i < 1024 ? i / 256 : 3]), 0, 0);
}

static void stock_palettes_are_smooth_and_the_cyclic_ones_close(void **state) {
    (void)state;
    static const char *const names[] = {"spectrum", "dusk", "patina", "glow", "ember",
                                        "ice",      "moss", "orchid", "ink"};
    for (int n = 0; n < COUNT_OF(names); n++) {
        Color colors[COUNT];
        sample((PaletteChoice){.stock = names[n]}, colors);
        for (int i = 1; i < COUNT; i++)
            assert_near(difference(colors[i], colors[i - 1]), 0, 3.0 / 255);
        assert_near(difference(colors[0], colors[COUNT - 1]), n < 3 ? 0 : 1, n < 3 ? 1e-5 : 0.1);
    }
}

static void an_unknown_name_is_refused_at_its_place_with_the_known_ones(void **state) {
    (void)state;
    Error error = {0};
    assert_false(
        palette_check(&(PaletteChoice){.stock = "embr", .location = {"a.yaml", 3, 9}}, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, "a.yaml:3:9: unknown palette 'embr'"));
    assert_non_null(strstr(error.message, "ember"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(oklab_has_the_published_value_of_red_and_returns_from_it),
        cmocka_unit_test(a_list_passes_through_its_colours_and_blends_by_lightness),
        cmocka_unit_test(a_stepped_gradient_gives_each_colour_an_equal_share),
        cmocka_unit_test(stock_palettes_are_smooth_and_the_cyclic_ones_close),
        cmocka_unit_test(an_unknown_name_is_refused_at_its_place_with_the_known_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
