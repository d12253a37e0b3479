// Times parts of the program that a whole command would hide behind its start-up.
//   timer field|picture|box SCENE METHOD QUALITY FRAMES [NAME=VALUE]...
// It prints the mean seconds for one of FRAMES frames, spread over the film.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "ifs/bounds.h"
#include "picture/picture.h"
#include "scene/scene.h"

typedef struct {
    Scene *scene;
    PictureParams params;
    Gpu *gpu;
    Field *field;
    Picture *picture;
    Image image;
} Bench;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool do_part(const Bench *bench, const char *part, int frame, Error *error) {
    if (strcmp(part, "picture") == 0)
        return picture_start(bench->picture, frame, error) &&
               picture_collect(bench->picture, &bench->image, error);
    LayerState state = {0};
    bool ok = scene_evaluate(bench->scene, frame, &state, error);
    if (ok && strcmp(part, "box") == 0) {
        Box box;
        ok = bounds_box(&state.given, 1e-6, &box, error);
    } else if (ok) {
        const Window window = window_of_view(state.view, bench->image.width, bench->image.height);
        const FieldRequest request = {.fractal = &state.fractal,
                                      .window = window,
                                      .quality = bench->params.settings.quality,
                                      .method = bench->params.settings.method,
                                      .takes_blocks = true};
        ok = field_render(bench->field, &request, error);
        glFinish();
    }
    layer_state_release(&state);
    return ok;
}

static bool measure(Bench *bench, const char *part, int count, Error *error) {
    const VideoSettings *video = scene_video(bench->scene);
    bench->params.film = scene_film(bench->scene);
    bench->gpu = gpu_create(NULL, error);
    bench->field = bench->gpu ? field_create(bench->gpu, error) : NULL;
    bench->picture = bench->field ? picture_create(bench->gpu, error) : NULL;
    // The first frame compiles the shaders, and is left out.
    if (!bench->picture || !picture_configure(bench->picture, &bench->params, error) ||
        !image_init(&bench->image, PIXELS_YUV420, video->width, video->height, error) ||
        !do_part(bench, part, video->frames / 2, error))
        return false;
    const double start = now();
    for (int i = 0; i < count; i++)
        if (!do_part(bench, part, (int)((i + 0.5) * video->frames / count), error))
            return false;
    return printf("%.9g\n", (now() - start) / count) > 0 || error_failed(error, "cannot write");
}

int main(int count, char **words) {
    if (count < 6) {
        fputs("usage: timer field|picture|box SCENE METHOD QUALITY FRAMES [NAME=VALUE]...\n",
              stderr);
        return STATUS_BAD_INPUT;
    }
    Error error;
    const SceneSource source = {
        .path = words[2], .overrides = (const char *const *)words + 6, .override_count = count - 6};
    const Quality quality = strcmp(words[4], "draft") == 0  ? QUALITY_DRAFT
                            : strcmp(words[4], "best") == 0 ? QUALITY_BEST
                                                            : QUALITY_NORMAL;
    Bench bench = {
        .scene = scene_load(&source, &error),
        .params.settings = {.quality = quality, .method = words[3], .format = PIXELS_YUV420}};
    const bool ok =
        bench.scene && measure(&bench, words[1], (int)strtol(words[5], NULL, 10), &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    image_release(&bench.image);
    picture_destroy(bench.picture);
    field_destroy(bench.field);
    gpu_destroy(bench.gpu);
    scene_destroy(bench.scene);
    return ok ? STATUS_OK : error.status;
}
