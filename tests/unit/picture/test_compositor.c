// Films of several shots and layers, put together from scenes of one.
#include "support/check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "picture/picture.h"
#include "scene/scene.h"

enum { WIDTH = 104, HEIGHT = 52, FRAMES = 4 };

#define GASKET                                                                                     \
    "video: {size: 104x52, frames: 4}\n"                                                           \
    "view: {center: [0, 0], width: 5, rotate: 40*t}\n"                                             \
    "system: {maps: [{scale: .5, fixed: [0, 1]}, {scale: .5, fixed: [-1, -1]},\n"                  \
    "                {scale: .5, fixed: [1, -1]}]}\n"

enum { RELIEF, CLEAR_FIELD, LANDSCAPE, CLEAR_DENSITY, SCENE_COUNT };

static const char *const TEXTS[SCENE_COUNT] = {
    [RELIEF] = GASKET "relief: true",
    [CLEAR_FIELD] = GASKET "color: {palette: ice, background: transparent}",
    [LANDSCAPE] = GASKET "relief: {camera: true}",
    [CLEAR_DENSITY] = GASKET "color: {field: density, background: transparent}"};

typedef struct {
    Gpu *gpu;
    Picture *picture;
    Scene *scenes[SCENE_COUNT];
} Rig;

typedef struct {
    float values[HEIGHT * WIDTH][4];
} Light;

static int open_rig(void **state) {
    Error error;
    Rig *rig = *state = calloc(1, sizeof *rig);
    bool ok = rig && (rig->gpu = gpu_create("software", &error)) &&
              (rig->picture = picture_create(rig->gpu, &error));
    for (int i = 0; ok && i < SCENE_COUNT; i++)
        ok = (rig->scenes[i] =
                  scene_load(&(SceneSource){.path = "s.yaml", .text = TEXTS[i]}, &error));
    return ok ? 0 : -1;
}

static int close_rig(void **state) {
    Rig *rig = *state;
    picture_destroy(rig->picture);
    gpu_destroy(rig->gpu);
    for (int i = 0; i < SCENE_COUNT; i++)
        scene_destroy(rig->scenes[i]);
    free(rig);
    return 0;
}

static Layer layer_of(const Rig *rig, int scene, double opacity, BlendMode blend) {
    Layer layer = scene_film(rig->scenes[scene])->shots->layers[0];
    layer.opacity = opacity;
    layer.blend = blend;
    return layer;
}

static void configure(const Rig *rig, const Film *film, Quality quality) {
    Error error;
    const PictureParams params = {film, {.quality = quality, .format = PIXELS_RGBA_LINEAR}};
    assert_ok(picture_configure(rig->picture, &params, &error), error);
}

static void start(const Rig *rig, int frame) {
    Error error;
    assert_ok(picture_start(rig->picture, frame, &error), error);
}

static void collect(const Rig *rig, Light *light) {
    Error error;
    const Image image = {
        PIXELS_RGBA_LINEAR, WIDTH, HEIGHT, {(uint8_t *)light}, {WIDTH * sizeof *light->values}};
    assert_ok(picture_collect(rig->picture, &image, &error), error);
}

static void draw(const Rig *rig, const Film *film, Quality quality, int frame, Light *light) {
    configure(rig, film, quality);
    start(rig, frame);
    collect(rig, light);
}

// From the formulas of the W3C's Compositing and Blending, which take straight colours.
static double blended(BlendMode mode, const float *above, double opacity, const float *below,
                      int channel) {
    const double top = opacity * above[3], bottom = below[3];
    if (channel == 3)
        return top + bottom - top * bottom;
    const double a = above[3] > 0 ? above[channel] / above[3] : 0,
                 b = bottom > 0 ? below[channel] / bottom : 0;
    const double both[] = {[BLEND_MODE_NORMAL] = a,
                           [BLEND_MODE_ADD] = a + b,
                           [BLEND_MODE_SCREEN] = 1 - (1 - a) * (1 - b),
                           [BLEND_MODE_MULTIPLY] = a * b};
    return top * (1 - bottom) * a + top * bottom * both[mode] + (1 - top) * bottom * b;
}

static void check_pair(const Rig *rig, int lower, int upper, BlendMode mode, Quality quality) {
    static Light below, above, both;
    const double opacity = 0.75;
    const Layer layers[] = {layer_of(rig, lower, 1, BLEND_MODE_NORMAL),
                            layer_of(rig, upper, opacity, mode)};
    draw(rig, scene_film(rig->scenes[lower]), quality, 1, &below);
    draw(rig, scene_film(rig->scenes[upper]), quality, 1, &above);
    draw(rig, &(Film){layers->video, &(Shot){0, layers, 2}, 1}, quality, 1, &both);
    double error = 0, change = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        for (int c = 0; c < 4; c++) {
            error += fabs(both.values[i][c] -
                          blended(mode, above.values[i], opacity, below.values[i], c));
            change += fabsf(both.values[i][c] - below.values[i][c]);
        }
    }
    // A lone layer is drawn in blocks of pixels, and so a little otherwise.
    if (!(error < 0.03 * change))
        fail_msg("%d under %d in mode %d errs by %g in a change of %g", lower, upper, mode, error,
                 change);
}

static void each_mode_blends_in_linear_light(void **state) {
    for (BlendMode mode = BLEND_MODE_NORMAL; mode <= BLEND_MODE_MULTIPLY; mode++)
        check_pair(*state, CLEAR_FIELD, CLEAR_DENSITY, mode, QUALITY_NORMAL);
}

static void each_kind_keeps_its_place_whatever_its_layout(void **state) {
    check_pair(*state, RELIEF, LANDSCAPE, BLEND_MODE_NORMAL, QUALITY_NORMAL);
    check_pair(*state, LANDSCAPE, RELIEF, BLEND_MODE_NORMAL, QUALITY_DRAFT);
    check_pair(*state, RELIEF, CLEAR_DENSITY, BLEND_MODE_NORMAL, QUALITY_DRAFT);
}

static void an_opaque_film_has_black_under_its_layers(void **state) {
    static Light whole, faint;
    const Rig *rig = *state;
    const Layer layer = layer_of(rig, LANDSCAPE, 0.25, BLEND_MODE_NORMAL);
    draw(rig, scene_film(rig->scenes[LANDSCAPE]), QUALITY_NORMAL, 0, &whole);
    draw(rig, &(Film){layer.video, &(Shot){0, &layer, 1}, 1}, QUALITY_NORMAL, 0, &faint);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        assert_near(faint.values[i][1], 0.25 * whole.values[i][1], 1e-5);
        assert_near(faint.values[i][3], 1, 1e-5);
    }
}

static void a_shot_has_its_own_time_with_frames_in_flight_across_the_cut(void **state) {
    static Light drawn[4], alone;
    const Rig *rig = *state;
    const Layer first = layer_of(rig, CLEAR_DENSITY, 1, BLEND_MODE_NORMAL),
                second = layer_of(rig, CLEAR_FIELD, 1, BLEND_MODE_NORMAL);
    const Shot shots[] = {{0, &first, 1}, {FRAMES, &second, 1}};
    const int frames[] = {FRAMES - 1, FRAMES, FRAMES + 2, 1};
    configure(rig, &(Film){first.video, shots, 2}, QUALITY_NORMAL);
    start(rig, frames[0]);
    for (int i = 0; i < COUNT_OF(frames); i++) {
        if (i + 1 < COUNT_OF(frames))
            start(rig, frames[i + 1]);
        collect(rig, &drawn[i]);
    }
    for (int i = 0; i < COUNT_OF(frames); i++) {
        const Scene *scene = rig->scenes[frames[i] < FRAMES ? CLEAR_DENSITY : CLEAR_FIELD];
        draw(rig, scene_film(scene), QUALITY_NORMAL, frames[i] % FRAMES, &alone);
        assert_memory_equal(&drawn[i], &alone, sizeof alone);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_blends_in_linear_light),
        cmocka_unit_test(each_kind_keeps_its_place_whatever_its_layout),
        cmocka_unit_test(an_opaque_film_has_black_under_its_layers),
        cmocka_unit_test(a_shot_has_its_own_time_with_frames_in_flight_across_the_cut)};
    return cmocka_run_group_tests(tests, open_rig, close_rig);
}
