// What scenes come to. The version 1 fixtures pin the meaning of every key.
#include "support/check.h"

#include "base/memory.h"
#include "base/text/text.h"
#include "fuzz/scene_promises.h"
#include "support/damage.h"

#define LINE "system: {maps: [{scale: 0.5, fixed: [0, 0]}, {scale: 0.5, fixed: [1, 0]}]}\n"

typedef struct {
    Scene *scene;
    LayerState values;
} Loaded;

static void go_to(Loaded *loaded, double frame) {
    Error error;
    assert_ok(scene_evaluate(loaded->scene, frame, &loaded->values, &error), error);
}

static Loaded load(SceneSource source, double frame) {
    Error error;
    Loaded loaded = {.scene = scene_load(&source, &error)};
    assert_ok(loaded.scene, error);
    go_to(&loaded, frame);
    return loaded;
}

static void unload(Loaded *loaded) {
    layer_state_release(&loaded->values);
    scene_destroy(loaded->scene);
}

static void assert_all_near(const double *actual, const double *expected, int count) {
    for (int i = 0; i < count; i++)
        assert_near(actual[i], expected[i], 1e-7);
}

static void assert_map(Affine m, const double *expected) {
    assert_all_near((double[]){m.a, m.b, m.c, m.d, m.e, m.f}, expected, 6);
}

static void assert_color(Color color, const double *expected) {
    assert_all_near((double[]){color.red, color.green, color.blue, color.alpha}, expected, 4);
}

static void version_1_film_and_geometry_keep_their_meaning(void **state) {
    (void)state;
    Loaded plane = load((SceneSource){.path = SCENE_SEEDS "plane.yaml"}, 2);
    const VideoSettings *video = scene_video(plane.scene);
    const LayerState *values = &plane.values;
    const System *system = &values->given;
    assert_string_equal(video->title, "Every key of a written system");
    assert_all_near((double[]){video->width, video->height, video->fps_numerator,
                               video->fps_denominator, video->frames, video->loop, video->shutter},
                    (double[]){64, 48, 30000, 1001, 8, true, 90}, 7);
    assert_near(values->seconds, 2 * 1001 / 30000.0, 1e-12);
    assert_int_equal(values->param_count, 7);
    assert_all_near(values->param_values, (double[]){0.5, sqrt(2), 1, 1, 2, 8, 90}, 7);
    assert_map(system->maps[0].affine, (double[]){0.5, 0, 0, 0.5, -1, 0});
    assert_map(system->maps[1].affine, (double[]){0, -0.25, 0.5, 0, 1, 0});
    assert_map(system->maps[2].affine, (double[]){0.5, 0, 0, 0.5, 0, 1});
    assert_near(system->maps[0].weight, 2, 0);
    assert_int_equal(system->group_count, 3);
    assert_int_equal(system->maps[0].after, system->maps[2].after);
    assert_int_equal(system->groups[system->maps[1].after].count, 1);
    assert_memory_equal(system->groups[system->shown].members, ((int[]){0, 2}), 2 * sizeof(int));
    const Fractal *fractal = &values->fractal;
    assert_int_equal(fractal->field, FIELD_INDEX);
    assert_all_near((double[]){fractal->disc.radius, fractal->disc.center.y, fractal->depth,
                               fractal->address_length, values->view.center.x, values->view.width,
                               values->view.rotate},
                    (double[]){9, 0.5, 8, 2, 0.25, 8, 90}, 7);
    assert_true(fractal->ceiling < fractal->depth);
    unload(&plane);
}

static void version_1_look_keeps_its_meaning(void **state) {
    (void)state;
    Loaded plane = load((SceneSource){.path = SCENE_SEEDS "plane.yaml"}, 2);
    const Look *look = &plane.values.look;
    const Relief *relief = &look->relief;
    const Color *colors = look->palette.gradient->colors;
    assert_color(colors[0], (double[]){0, 1 / 15.0, 2 / 15.0, 1});
    assert_color(colors[1], (double[]){1, 136 / 255.0, 0, 1});
    assert_color(colors[2], (double[]){1, 1, 1, 128 / 255.0});
    assert_color(colors[3], (double[]){0.25, 0.5, 1, 1});
    assert_color(look->attractor, (double[]){1, 1, 1, 1});
    assert_true(look->has_background && look->background.alpha == 0 &&
                scene_video(plane.scene)->transparent);
    assert_all_near((double[]){look->offset, look->cycles, relief->height, relief->light_azimuth,
                               relief->light_elevation, relief->ambient, relief->shine,
                               relief->camera_azimuth, relief->camera_elevation,
                               relief->camera_distance, relief->camera_fov},
                    (double[]){0.25, 2, 0.1, 120, 30, 0.3, 0.5, -80, 35, 1.2, 45}, 11);
    int count;
    const SceneFile *files = scene_files(plane.scene, &count);
    assert_int_equal(count, 2);
    assert_string_equal(files[1].name, "tint.glsl");
    assert_string_equal(files[1].text, look->shader_text);
    unload(&plane);
}

static void a_morph_starts_and_ends_at_its_systems(void **state) {
    (void)state;
    Loaded morph = load((SceneSource){.path = SCENE_SEEDS "morph.yaml"}, 0);
    assert_int_equal(scene_video(morph.scene)->frames, 5);
    assert_int_equal(morph.values.fractal.field, FIELD_DISTANCE);
    assert_false(morph.values.look.halo);
    assert_near(system_contraction(&morph.values.given), 0.5, 1e-12);
    go_to(&morph, 4.5);
    assert_near(morph.values.t, 1, 0);
    assert_near(system_contraction(&morph.values.given), sqrt(0.5), 1e-12);
    unload(&morph);
}

static void a_tour_holds_each_system_and_closes_its_loop(void **state) {
    (void)state;
    Loaded tour = load((SceneSource){.path = SCENE_SEEDS "tour.yaml"}, 2);
    assert_string_equal(tour.values.look.palette.stock, "ember");
    assert_true(tour.values.look.relief.enabled && !tour.values.look.relief.has_camera);
    assert_int_equal(tour.values.given.map_count, 4);
    go_to(&tour, 5);
    assert_int_equal(tour.values.given.map_count, 3);
    go_to(&tour, -1e-6);
    assert_near(tour.values.frame, 8, 1e-5);
    for (int i = 0; i < tour.values.given.map_count; i++)
        assert_near(fmax(tour.values.given.maps[i].affine.e, tour.values.given.maps[i].affine.f),
                    0.25, 0.25001);
    unload(&tour);
}

static void the_default_palette_suits_the_field(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"color.field=escape", "classic"},
                                           {"color.field=levels", "classic"},
                                           {"color.field=index", "spectrum"},
                                           {"color.field=distance", "glow"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Loaded line = load(
            (SceneSource){
                .path = "s.yaml", .text = LINE, .overrides = cases[i], .override_count = 1},
            0);
        assert_string_equal(line.values.look.palette.stock, cases[i][1]);
        unload(&line);
    }
}

static void expressions_compute_as_the_manual_says(void **state) {
    (void)state;
    static const char text[] =
        LINE "params:\n a: -2^2\n b: 2^3^2\n c: mod(-1, 3) + fract(-0.25)\n"
             " d: 'frame < 1 && pi != 3 ? log(exp(2)) : 5'\n e: tau/2 - atan2(0, -1)\n"
             " min: min(3, 1e0, 2) + clamp(9, 0, 2) + mix(2, 4, 0.25)\n g: max(min, 1)";
    Loaded line = load((SceneSource){.path = "s.yaml", .text = text}, 0);
    assert_all_near(line.values.param_values, (double[]){-4, 512, 2.75, 2, 0, 5.5, 5.5}, 7);
    unload(&line);
}

static void damaged_scenes_are_read_or_refused(void **state) {
    (void)state;
    static const char *const pieces[] = {"",  "0",     "-", "9", "e99",  "/t", "\n",
                                         " ", "{",     "}", "[", "]",    ",",  ":",
                                         "#", "*half", "(", "^", "auto", NULL};
    static const char *const paths[] = {SCENE_SEEDS "plane.yaml", SCENE_SEEDS "morph.yaml",
                                        SCENE_SEEDS "tour.yaml", SCENE_SEEDS "julia.yaml",
                                        SCENE_SEEDS "driven.yaml"};
    for (int i = 0; i < COUNT_OF(paths); i++)
        try_damage(paths[i], 400, pieces, check_scene_text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_1_film_and_geometry_keep_their_meaning),
        cmocka_unit_test(version_1_look_keeps_its_meaning),
        cmocka_unit_test(a_morph_starts_and_ends_at_its_systems),
        cmocka_unit_test(a_tour_holds_each_system_and_closes_its_loop),
        cmocka_unit_test(the_default_palette_suits_the_field),
        cmocka_unit_test(expressions_compute_as_the_manual_says),
        cmocka_unit_test(damaged_scenes_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
