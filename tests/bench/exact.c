// Samples the definition of escape time all over some of a frame's pixels.
//   exact SCENE STRIDE SIDE [NAME=VALUE]...
// For every STRIDEth pixel of frame 0, row by row, it writes SIDE by SIDE floats: one sample from a
// random place in each cell of the pixel.
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "field/rows.h"
#include "field/search.h"
#include "scene/scene.h"

typedef struct {
    Inverse inverse;
    Affine locate;
    int width, stride, side;
    float *samples;
} Sampling;

static bool sample_pixel(const void *context, int index, Error *error) {
    const Sampling *sampling = context;
    const int side = sampling->side, pixel = index * sampling->stride;
    const int column = pixel % sampling->width, row = pixel / sampling->width;
    EscapeSearch search = {.inverse = &sampling->inverse, .budget = 1L << 60};
    unsigned short seed[] = {(unsigned short)row, (unsigned short)column, 1};
    bool ok = true;
    for (int i = 0; ok && i < side * side; i++) {
        const int down = i / side;
        Point point = {column + (i % side + erand48(seed)) / side, row};
        point.y += (down + erand48(seed)) / side;
        Escape escape;
        ok = search_escape(&search, sampling->inverse.fractal->geometry.system.shown,
                           affine_apply(sampling->locate, point), &escape, error);
        sampling->samples[(size_t)index * side * side + i] = (float)escape.time;
    }
    search_release(&search);
    return ok;
}

static bool write_samples(const Scene *scene, const LayerState *state, Sampling *sampling,
                          Error *error) {
    const VideoSettings *video = scene_video(scene);
    const Window window = window_of_view(state->view, video->width, video->height);
    const int pixels = (video->width * video->height + sampling->stride - 1) / sampling->stride;
    const size_t count = (size_t)pixels * sampling->side * sampling->side;
    sampling->width = video->width;
    sampling->locate = inverse_locate(&state->fractal, &window);
    sampling->samples = memory_alloc(count, sizeof(float), error);
    return sampling->samples && inverse_update(&sampling->inverse, &state->fractal, error) &&
           rows_run(sample_pixel, sampling, pixels, error) &&
           ((fwrite(sampling->samples, sizeof(float), count, stdout) == count &&
             fflush(stdout) == 0) ||
            error_failed(error, "cannot write"));
}

int main(int count, char **words) {
    if (count < 4) {
        fputs("usage: exact SCENE STRIDE SIDE [NAME=VALUE]...\n", stderr);
        return STATUS_BAD_INPUT;
    }
    Error error;
    const SceneSource source = {
        .path = words[1], .overrides = (const char *const *)words + 4, .override_count = count - 4};
    Sampling sampling = {.stride = (int)strtol(words[2], NULL, 10),
                         .side = (int)strtol(words[3], NULL, 10)};
    Scene *scene = scene_load(&source, &error);
    LayerState state = {0};
    const bool ok = scene && scene_evaluate(scene, 0, &state, &error) &&
                    write_samples(scene, &state, &sampling, &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    free(sampling.samples);
    inverse_release(&sampling.inverse);
    layer_state_release(&state);
    scene_destroy(scene);
    return ok ? STATUS_OK : error.status;
}
