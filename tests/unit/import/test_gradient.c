#include "support/entries.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"

#define RED " 1 0 0 1 1 0 0 1 "

static Color map_color(const char *text, int index) {
    Gradient gradient;
    Error error;
    assert_ok(gradient_parse_map(text, "x.map", &gradient, &error), error);
    assert_int_equal(gradient.count, 256);
    assert_true(gradient.stepped);
    const Color color = gradient.colors[index];
    free(gradient.colors);
    return color;
}

// One segment from `colors` (two of RGBA), with its middle at a quarter.
static Color ggr_color(const char *colors, const char *codes, double position) {
    Buffer text = {0};
    buffer_printf(&text, "GIMP Gradient\n1\n0 0.25 1 %s %s", colors, codes);
    Gradient gradient;
    Error error;
    assert_ok(gradient_parse_ggr(buffer_text(&text), "x.ggr", &gradient, &error), error);
    const Color color = gradient.colors[lround(position * (gradient.count - 1))];
    free(gradient.colors);
    buffer_release(&text);
    return color;
}

static void assert_color(Color color, Color expected) {
    assert_near(color.red, expected.red, 1e-5);
    assert_near(color.green, expected.green, 1e-5);
    assert_near(color.blue, expected.blue, 1e-5);
    assert_near(color.alpha, expected.alpha, 1e-5);
}

static void a_map_is_read_as_fractint_reads_it(void **state) {
    (void)state;
    const char *text = "255 0 51 9 is a comment\n256\t511 0\nno colour\n0 0 255\nThe end\n";
    const float grey = 40.0f / 255;
    assert_color(map_color(text, 0), (Color){1, 0, 0.2f, 1});
    assert_color(map_color(text, 1), (Color){0, 1, 0, 1});
    assert_color(map_color(text, 2), (Color){0, 1, 0, 1});
    assert_color(map_color(text, 3), (Color){0, 0, 1, 1});
    assert_color(map_color(text, 4), (Color){grey, grey, grey, 1});
}

static void each_blend_follows_its_curve(void **state) {
    (void)state;
    // At 5/8 the linear factor is 3/4.
    const double factors[] = {0.75,         sqrt(0.625),     (1 + sqrt(0.5)) / 2,
                              sqrt(15) / 4, 1 - sqrt(7) / 4, 1};
    for (int blend = 0; blend < COUNT_OF(factors); blend++) {
        const char codes[] = {(char)('0' + blend), ' ', '0', '\0'};
        const float k = (float)factors[blend];
        assert_color(ggr_color("0 1 0 0 1 0 0 1", codes, 0.625), (Color){k, 1 - k, 0, k});
    }
}

static void hue_goes_round_the_way_that_is_asked(void **state) {
    (void)state;
    assert_color(ggr_color("1 0 0 1 0 0 1 1", "0 1", 0.25), (Color){0, 1, 0, 1});
    assert_color(ggr_color("1 0 0 1 0 0 1 1", "0 2", 0.25), (Color){1, 0, 1, 1});
    assert_color(ggr_color("1 0 0 1 1 0 0 1", "0 1", 0.25), (Color){0, 1, 1, 1});
}

static void ends_may_be_foreground_and_background(void **state) {
    (void)state;
    assert_color(ggr_color("1 0 0 1 0 0 1 1", "0 0 1 4", 0), (Color){0, 0, 0, 1});
    assert_color(ggr_color("1 0 0 1 0 0 1 1", "0 0 1 4", 1), (Color){1, 1, 1, 0});
}

static void faulty_palettes_are_refused_at_their_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"GIMP Palette\n", "x:1:1: this is not a GIMP gradient"},
        {"GIMP Gradient\nName: a\nmany\n", "x:3:1: 'many' is not a count"},
        {"GIMP Gradient\n2\n0 .2 .5" RED "0 0", "ends after 1 of its 2"},
        {"GIMP Gradient\n2\n0 .2 .5" RED "0 0\n.6 .7 1" RED "0 0", "x:4:1: the segment starts"},
        {"GIMP Gradient\n1\n0 .2 .5" RED "0 0", "must end at 1"},
        {"GIMP Gradient\n1\n0 2 1" RED "0 0", "rising order"},
        {"GIMP Gradient\n1\n0 .5 1" RED "6 0", "the blend is 6"},
        {"GIMP Gradient\n1\n0 0,5 1" RED "0 0", "13 or 15 numbers"},
    };
    Gradient gradient;
    Error error;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_false(gradient_parse_ggr(cases[i][0], "x", &gradient, &error));
        assert_says(error.message, cases[i][1]);
    }
    assert_false(gradient_parse_map("\n Start Length\n1 2 3", "x", &gradient, &error));
    assert_says(error.message, "x:2:2: this is not a Fractint palette");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_map_is_read_as_fractint_reads_it),
        cmocka_unit_test(each_blend_follows_its_curve),
        cmocka_unit_test(hue_goes_round_the_way_that_is_asked),
        cmocka_unit_test(ends_may_be_foreground_and_background),
        cmocka_unit_test(faulty_palettes_are_refused_at_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
