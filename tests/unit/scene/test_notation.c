// Scenes as people type them.
#include "support/check.h"

#include <string.h>

#include "base/memory.h"
#include "scene/scene.h"

#define LINE "system: {maps: [{scale: 0.5, fixed: [0, 0]}, {scale: 0.5, fixed: [1, 0]}]}\n"

static Scene *try_load(const char *text, bool in_turn, Error *error) {
    return scene_load(&(SceneSource){.path = "s.yaml", .text = text, .compares_in_turn = in_turn},
                      error);
}

// Loads a scene of two maps, unless `format` gives a system.
static Scene *load(const char *format, const char *value, bool in_turn) {
    Buffer text = {0};
    const char *mark = strchr(format, '@');
    buffer_printf(&text, "%s%.*s%s%s", strstr(format, "system") ? "" : LINE, (int)(mark - format),
                  format, value, mark + 1);
    Error error;
    Scene *scene = try_load(buffer_text(&text), in_turn, &error);
    if (!scene)
        fail_msg("%s: %s", value, error.message);
    buffer_release(&text);
    return scene;
}

static LayerState state_at(const Scene *scene, int frame) {
    LayerState state = {0};
    Error error;
    assert_ok(scene_evaluate(scene, frame, &state, &error), error);
    return state;
}

// In a film of 101 frames, at 20 a second.
static double value_at(const char *value, int frame, bool in_turn) {
    Scene *scene = load("video: {frames: 101, fps: 20}\nparams:\n  a: @\n", value, in_turn);
    LayerState state = state_at(scene, frame);
    const double result = state.param_values[0];
    layer_state_release(&state);
    scene_destroy(scene);
    return result;
}

static void expressions_mean_what_they_say(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int frame;
        double value;
    } cases[] = {
        {"0.2<t<0.4", 0, 0},
        {"0.2<t<0.4", 30, 1},
        {"0.2<t<0.4", 50, 0},
        {"1 >= t > 0.1 >= 0", 50, 1},
        {"\"0.2 \u2264 t \u2264 0.4 ? 5 : 7\"", 0, 7},
        {"3*max(0.2<t<0.4, 0) + (0<(0.1<t<0.2)<2)", 0, 0},
        {"t>0.9 || 0.2<t<0.4", 0, 0},
        {"2 == 2 == 2", 0, 1},
        {"t > 0.5 == 0", 0, 1},
        {"{solve: a^2 == 2, between: [0, 2]}", 0, M_SQRT2},
        {"{solve: a\u00B2 = 1 + 1, between: [0, 2]}", 0, M_SQRT2},
        {"{solve: (a + 1 > 3 - a), between: [0, 2]}", 0, 1},
        {"{solve: a - (t < 0.5), between: [0, 2]}", 0, 1},
        {"{keys: [[0, 0], [2.5s, 1], [5s, 0]]}", 25, 0.5},
        {"{keys: [[0f, 0], [37f, 1]], ease: step}", 37, 1},
        {"{keys: [[0f, 0], [37f, 1]], ease: step}", 36, 0},
        {"{keys: [[500ms, 0], [0:04, 7]]}", 20, 1},
        {"90\u00B0", 0, 90},
        {"90 deg + 1", 0, 91},
        {"sin(30\u00B0) + cos((2*30)\u00B0) + sin(radians(90\u00B0))", 0, 2},
        {"2\u03C0 \u2013 \u03C4 + e", 0, M_E},
        {"\u20133 \u00D7 2 \u00F7 4", 0, -1.5},
        {"e + 1\n  e: 5", 0, 6},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        if (fabs(value_at(cases[i].text, cases[i].frame, false) - cases[i].value) > 1e-12)
            fail_msg("%s is %g", cases[i].text, value_at(cases[i].text, cases[i].frame, false));
    // A job that was begun with the other reading ends as it began.
    assert_near(value_at("0.2<t<0.4", 0, true), 1, 0);
}

static void times_and_sizes_have_units(void **state) {
    (void)state;
    static const struct {
        const char *video;
        int frames, width;
    } cases[] = {{"seconds: 10s, size: 1440p", 250, 2560},
                 {"seconds: 1:30, size: 2160P", 2250, 3840},
                 {"seconds: 1m 30s, size: 480p", 2250, 854},
                 {"seconds: 0:01:02.4, size: 8K", 1560, 7680},
                 {"seconds: 2 min, size: 64*48", 3000, 64},
                 {"seconds: 400ms, shutter: 180\u00B0", 10, 1280}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scene *scene = load("video: {@}", cases[i].video, false);
        assert_int_equal(scene_video(scene)->frames, cases[i].frames);
        assert_int_equal(scene_video(scene)->width, cases[i].width);
        scene_destroy(scene);
    }
}

static void colours_are_those_of_css(void **state) {
    (void)state;
    static const char *const pairs[][2] = {
        {"Tomato", "'#ff6347'"},          {"slategrey", "'#708090'"},
        {"lightgrey", "'#d3d3d3'"},       {"rebeccapurple", "'#639'"},
        {"mediumpurple", "'#9370db'"},    {"rgb(255, 99, 71)", "'#ff6347'"},
        {"rgba(0,0,255,0.2)", "'#00f3'"}, {"'rgb(100% 0% 20% / 40%)'", "'#ff003366'"},
        {"hsl(120, 100%, 20%)", "'#060'"}};
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        Scene *scenes[] = {load("color: {background: @, cycles: 1}", pairs[i][0], false),
                           load("color: {palette: [black, @, white]}", pairs[i][0], false),
                           load("color: {background: @}", pairs[i][1], false)};
        LayerState states[] = {state_at(scenes[0], 0), state_at(scenes[1], 0),
                               state_at(scenes[2], 0)};
        assert_memory_equal(&states[0].look.background, &states[2].look.background, sizeof(Color));
        assert_memory_equal(&states[1].look.palette.colors[1], &states[2].look.background,
                            sizeof(Color));
        for (int k = 0; k < COUNT_OF(states); k++) {
            layer_state_release(&states[k]);
            scene_destroy(scenes[k]);
        }
    }
}

static void a_map_may_be_a_row_or_merge_others(void **state) {
    (void)state;
    static const char *const maps[] = {"[.5, 0, 0, .25, 1, 2, 3]", ".5 0 0 .25 1 2 3",
                                       "[.5 0 0 .25 1 2 3]",
                                       "{<<: *first, translate: [1, 2], weight: 3}",
                                       "{weight: 3, <<: [{translate: [1, 2], weight: 9}, *first]}"};
    for (int i = 0; i < COUNT_OF(maps); i++) {
        Scene *scene = load("system:\n maps:\n - &first {scale: [.5, .25], translate: [0, 0]}\n"
                            " - @\n - [.5, 0, 0, .5, 4, 0]\n",
                            maps[i], 0);
        LayerState frame = state_at(scene, 0);
        const Map *map = &frame.given.maps[1];
        assert_true(map->affine.d == 0.25 && map->affine.f == 2 && map->weight == 3);
        assert_true(map[1].affine.e == 4 && map[1].weight == 1);
        layer_state_release(&frame);
        scene_destroy(scene);
    }
}

static void likely_slips_are_noted(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"params: {a: {keys: [[0, 0], [249, 1]]}}", "s.yaml:2:30: a has a key at t = 249"},
        {"video: {fps: 29.97}", "30000/1001"},
        {"video: {fps: 23.976}", "24000/1001"},
        {"params: {a: 90\u00B0, b: sin(a)}", "radians(a)"},
        {"video: {fps: 30}\nparams: {a: {keys: [[0, 0], [249f, 1]]}}", ""}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scene *scene = load("@", cases[i][0], false);
        if (!strstr(scene_notes(scene), cases[i][1]) || !*cases[i][1] != !*scene_notes(scene))
            fail_msg("%s: %s", cases[i][0], scene_notes(scene));
        scene_destroy(scene);
    }
}

static void messages_name_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {LINE "color: {background: \u201C#102030\u201D}", "curly quotes"},
        {LINE "color: {palette: \u2018ember\u2019}", "curly quotes"},
        {LINE "params:\n  a: \u201Ct < 0.5 ? 1 : 2\u201D", "curly quotes"},
        {LINE "\u201Cview\u201D: {}", "curly quotes"},
        {LINE "color: {palette: \"C:\\Users\\me\\a.map\"}", "Windows path"},
        {LINE "color: {palette: \"C:\\temp\\a.map\"}", "Windows path"},
        {LINE "color: {palette: ~/no-such-palette.map}", "/no-such-palette.map: cannot open"},
        {LINE "params: {a: \u03C0 + \u20AC}",
         ":2:17: '\u03C0 + \u20AC' has the character '\u20AC'"},
        {LINE "params: {a: 5$}", "'$' (U+0024)"},
        {LINE "params: {a: 1/2\u03C0}", "lacks an operator"},
        {LINE "video: {duration: 5}", "did you mean 'seconds'"},
        {LINE "video: {resolution: 720p}", "did you mean 'size'"},
        {LINE "duration: 5", "'seconds', in video"},
        {"system: {maps: [{scale: 0.5, probability: 1}]}", "did you mean 'weight'"},
        {LINE "color: {background: tomatoe}", "did you mean 'Tomato'"},
        {LINE "color: {background: 'rgb(300, 0, 0)'}", "needs a colour"},
        {LINE "video: {seconds: 1:75}", "1:30"},
        {LINE "video: {<<: 5}", "<< needs a mapping"},
        {"system: {maps: [[1, 2, 3]]}", "six numbers"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error = {0};
        if (try_load(cases[i][0], false, &error) || !strstr(error.message, cases[i][1]))
            fail_msg("%s: %s", cases[i][0], error.message);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_mean_what_they_say),
        cmocka_unit_test(times_and_sizes_have_units),
        cmocka_unit_test(colours_are_those_of_css),
        cmocka_unit_test(a_map_may_be_a_row_or_merge_others),
        cmocka_unit_test(likely_slips_are_noted),
        cmocka_unit_test(messages_name_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
