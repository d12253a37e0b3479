// A scene among threads: evaluated by several at once, and cancelled while it loads.
#include "support/check.h"

#include <pthread.h>
#include <string.h>

#include "base/cancel.h"
#include "scene/scene.h"

#define HALVES "{maps: [{scale: 0.5, fixed: [0, 0]}, {scale: 0.5, fixed: [1, 0]}]}"

enum { THREADS = 4, INSTANTS = 41, ROUNDS = 5 };

typedef struct {
    const Scene *scene;
    const Buffer *expected; // for each instant
    int first, mismatches;
    pthread_t thread;
} Worker;

static void describe_system(Buffer *text, const System *system) {
    for (int i = 0; i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        const Affine m = map->affine;
        buffer_printf(text, "%a %a %a %a %a %a %a %a %d\n", m.a, m.b, m.c, m.d, m.e, m.f,
                      map->weight, map->steps, map->after);
    }
}

// Every bit of an instant's numbers, as text. The instants fall between frames too.
static bool describe(const Scene *scene, int instant, Buffer *text, Error *error) {
    LayerState state = {0};
    const double frame = (double)instant * scene_video(scene)->frames / INSTANTS;
    const bool ok = scene_evaluate(scene, frame, &state, error);
    const Fractal *fractal = &state.fractal;
    for (int i = 0; i < state.param_count; i++)
        buffer_printf(text, "%a\n", state.param_values[i]);
    describe_system(text, &state.given);
    switch (fractal->geometry.kind) {
    case GEOMETRY_IFS:
        describe_system(text, &fractal->geometry.system);
        break;
    case GEOMETRY_JULIA:
        buffer_printf(text, "%a %a\n", fractal->geometry.julia.x, fractal->geometry.julia.y);
        break;
    }
    buffer_printf(text, "%a %a %a %a %a %a\n", fractal->disc.radius, fractal->depth,
                  state.view.center.x, state.view.center.y, state.view.width, state.look.offset);
    for (int i = 0; i < state.look.palette.color_count; i++) {
        const Color color = state.look.palette.colors[i];
        buffer_printf(text, "%a %a %a\n", color.red, color.green, color.blue);
    }
    layer_state_release(&state);
    return ok && buffer_check(text, error);
}

// Only the main thread may assert.
static void *work(void *context) {
    Worker *worker = context;
    for (int i = 0; i < ROUNDS * INSTANTS; i++) {
        const int instant = (worker->first + 7 * i) % INSTANTS;
        Buffer text = {0};
        Error error;
        worker->mismatches +=
            !describe(worker->scene, instant, &text, &error) ||
            strcmp(buffer_text(&text), buffer_text(&worker->expected[instant])) != 0;
        buffer_release(&text);
    }
    return NULL;
}

static void assert_threads_agree(const char *path, const char *text) {
    static const char *const overrides[] = {"video.frames=60"};
    const SceneSource source = {
        .path = path, .text = text, .overrides = overrides, .override_count = 1};
    Error error;
    Scene *scene = scene_load(&source, &error);
    assert_ok(scene, error);
    Buffer expected[INSTANTS] = {0};
    for (int i = 0; i < INSTANTS; i++)
        assert_ok(describe(scene, i, &expected[i], &error), error);
    assert_string_not_equal(buffer_text(&expected[0]), buffer_text(&expected[INSTANTS / 2]));
    Worker workers[THREADS];
    for (int i = 0; i < THREADS; i++) {
        workers[i] = (Worker){scene, expected, .first = i * INSTANTS / THREADS};
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    }
    int mismatches = 0;
    for (int i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(workers[i].thread, NULL), 0);
        mismatches += workers[i].mismatches;
    }
    for (int i = 0; i < INSTANTS; i++)
        buffer_release(&expected[i]);
    scene_destroy(scene);
    assert_int_equal(mismatches, 0);
}

static void threads_agree_on_keys_and_roots(void **state) {
    (void)state;
    assert_threads_agree("scenes/zigzag.yaml", NULL);
}

static void threads_agree_on_a_tour(void **state) {
    (void)state;
    assert_threads_agree("scenes/tour.yaml", NULL);
}

static void threads_agree_on_a_julia_set(void **state) {
    (void)state;
    assert_threads_agree("s.yaml", "system: {julia: [-0.8, t/4]}");
}

// One end turns past half a turn, and has a map that must be rewritten.
static void threads_agree_on_a_morph_between_moving_ends(void **state) {
    (void)state;
    assert_threads_agree("s.yaml", "system: {morph: {from: " HALVES ", to: {maps: [\n"
                                   "  {scale: 0.4, rotate: 400*t, fixed: [1, t]},\n"
                                   "  {scale: 0.3, fixed: [0, 1]}, {scale: 1, rotate: 120}]}}}");
}

static void threads_agree_on_a_palette_of_expressions(void **state) {
    (void)state;
    assert_threads_agree("s.yaml",
                         "system: " HALVES "\n"
                         "params: {k: {keys: [[0, t/2], [1, 1 - t/2]]}}\n"
                         "color: {offset: t, palette: [[t, k, 1 - t], '#fff', [k^2, 0, 1]]}");
}

static void a_set_token_stops_a_load_until_it_is_cleared(void **state) {
    (void)state;
    static CancelToken token;
    const SceneSource source = {.path = "scenes/zigzag.yaml"};
    Error error;
    cancel_bind(&token);
    token.cancelled = true;
    assert_null(scene_load(&source, &error));
    assert_int_equal(error.status, STATUS_SIGNAL);
    assert_string_equal(error.message, "cancelled");
    token.cancelled = false;
    Scene *scene = scene_load(&source, &error);
    cancel_bind(NULL);
    assert_ok(scene, error);
    scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_agree_on_keys_and_roots),
        cmocka_unit_test(threads_agree_on_a_tour),
        cmocka_unit_test(threads_agree_on_a_julia_set),
        cmocka_unit_test(threads_agree_on_a_morph_between_moving_ends),
        cmocka_unit_test(threads_agree_on_a_palette_of_expressions),
        cmocka_unit_test(a_set_token_stops_a_load_until_it_is_cleared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
