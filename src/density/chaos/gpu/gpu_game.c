#include "density/chaos/gpu/gpu_game.h"

#include "base/cancel.h"
#include "base/progress.h"

#define STEPS_MAX 1e9

// Waiting for the work of so many steps ago keeps the GPU's queue short, but never empty.
enum { STEPS_PER_FENCE = 8 };

bool gpu_game_begin(GpuGame *game, Gpu *gpu, const DensityRequest *request, double *samples,
                    int settling, Error *error) {
    const double wanted = GPU_STEPS_PER_SETTLING * settling;
    const int across =
        *samples > wanted * POINTS_ACROSS * ROWS_MAX ? MANY_POINTS_ACROSS : POINTS_ACROSS;
    const int rows = (int)fmin(fmax(ceil(*samples / across / wanted), ROWS_MIN), ROWS_MAX);
    game->gpu = gpu;
    game->settling = settling;
    game->steps = (int)fmin(fmax(round(*samples / across / rows), 1), STEPS_MAX);
    game->taken = 0;
    *samples = (double)game->steps * across * rows;
    return population_start(&game->population, gpu, across, rows, error) &&
           device_histogram_reset(&game->histogram, gpu, request, error);
}

static bool keep_pace(GpuGame *game, Error *error) {
    GLsync earlier = game->fence;
    game->fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
    const bool ok = !earlier || gpu_await(game->gpu, earlier, "playing the chaos game", error);
    glDeleteSync(earlier);
    progress_mark((double)game->taken / (game->settling + game->steps));
    return ok && cancel_check(error);
}

bool gpu_game_add(GpuGame *game, const DensityRequest *request, int instant, int instants,
                  Error *error) {
    Population *population = &game->population;
    bool ok =
        xform_draws_prepare(&game->draws, game->gpu, request, population->points.width, error) &&
        device_histogram_set_palette(&game->histogram, game->gpu, request, error);
    const int end = game->settling + (int)((long long)game->steps * (instant + 1) / instants);
    for (; ok && game->taken < end; game->taken++)
        ok = population_step(population, game->gpu, request->flame, &game->draws, error) &&
             (game->taken < game->settling ||
              device_histogram_add(&game->histogram, game->gpu, &population->points, error)) &&
             (game->taken % STEPS_PER_FENCE > 0 || keep_pace(game, error));
    return ok;
}

const Target *gpu_game_expose(GpuGame *game, const Exposure *exposure, Tile part,
                              const Target *exposed, Error *error) {
    if (!device_histogram_expose(&game->histogram, game->gpu, exposure, part, exposed, error))
        return NULL;
    return exposure->is_linear
               ? exposed
               : device_blur_apply(&game->blur, game->gpu, &exposure->blur, exposed, error);
}

void gpu_game_release(GpuGame *game) {
    device_blur_release(&game->blur);
    if (game->fence)
        glDeleteSync(game->fence);
    population_release(&game->population);
    xform_draws_release(&game->draws);
    device_histogram_release(&game->histogram);
}
