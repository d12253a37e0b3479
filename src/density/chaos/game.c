#include "density/chaos/game.h"

#include "base/cancel.h"
#include "base/progress.h"

#define STEPS_MAX 1e9

// A stay is a run of one xform, or of affine ones that hardly contract.
static int settling_steps(const Flame *flame) {
    double total = 0, slow = 0, stay = 0;
    for (int i = 0; i < flame->count; i++) {
        const Xform *xform = &flame->xforms[i];
        const bool is_slow = !flame_find_nonlinear(flame, xform) &&
                             affine_stretch(flame_affine(flame, xform)) > SLOW_STRETCH;
        double leaving = 0;
        for (int to = 0; to < flame->count; to++)
            leaving += to == i ? 0 : flame_transition(flame, i, to);
        stay = leaving > 0 ? fmax(stay, flame_transition(flame, i, i) / leaving) : stay;
        total += xform->weight;
        slow += is_slow ? xform->weight : 0;
    }
    stay = total > slow ? fmax(stay, slow / (total - slow)) : stay;
    return (int)fmin(fmax(SETTLING_STAYS * stay, SETTLING_MIN), SETTLING_MAX);
}

bool chaos_game_begin(ChaosGame *game, Gpu *gpu, const DensityRequest *request, double samples,
                      Error *error) {
    game->gpu = gpu;
    game->settling = POPULATIONS * settling_steps(request->flame);
    const double wanted = STEPS_PER_SETTLING * game->settling;
    const bool is_wide = !gpu_device(gpu)->software && samples > wanted * POINTS_ACROSS * ROWS_MAX;
    const int across = is_wide ? HARDWARE_POINTS_ACROSS : POINTS_ACROSS;
    const int rows = (int)fmin(fmax(ceil(samples / across / wanted), ROWS_MIN), ROWS_MAX);
    game->steps = (int)fmin(fmax(round(samples / across / rows), 1), STEPS_MAX);
    game->taken = 0;
    for (int i = 0; i < POPULATIONS; i++)
        if (!population_start(&game->populations[i], gpu, across, rows, i, error))
            return false;
    return tally_begin(&game->tally, gpu, request, error);
}

double chaos_game_samples(const ChaosGame *game) {
    return (double)game->steps * game->populations->points.width * game->populations->points.height;
}

// Waiting for a population's last step, while the other's is drawn, also keeps a GPU's queue short.
static bool take_step(ChaosGame *game, const Flame *flame, Error *error) {
    Population *population = &game->populations[game->taken % POPULATIONS];
    return cancel_check(error) &&
           (!population->drawn ||
            gpu_await(game->gpu, population->drawn, "playing the chaos game", error)) &&
           population_step(population, game->gpu, flame, &game->draws, error) &&
           (game->taken++ < game->settling || tally_add(&game->tally, &population->before, error));
}

bool chaos_game_play(ChaosGame *game, const DensityRequest *request, int instant, int instants,
                     Error *error) {
    bool ok = xform_draws_prepare(&game->draws, game->gpu, request, game->populations->points.width,
                                  error);
    tally_set_palette(&game->tally, request->palette);
    const int end = game->settling + (int)((long long)game->steps * (instant + 1) / instants);
    while (ok && game->taken < end) {
        ok = take_step(game, request->flame, error);
        progress_mark((double)game->taken / (game->settling + game->steps));
    }
    if (instant + 1 == instants)
        tally_end(&game->tally);
    return ok;
}

void chaos_game_release(ChaosGame *game) {
    for (int i = 0; i < POPULATIONS; i++)
        population_release(&game->populations[i]);
    xform_draws_release(&game->draws);
    tally_release(&game->tally);
}
