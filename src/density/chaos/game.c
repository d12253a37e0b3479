#include "density/chaos/game.h"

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

// A GPU's points have no room for a tint.
bool chaos_game_begin(ChaosGame *game, Gpu *gpu, const DensityRequest *request, double samples,
                      Error *error) {
    const int settling = settling_steps(request->flame);
    game->is_on_gpu =
        device_histogram_suits(gpu_device(gpu), request) && !flame_has_tints(request->flame);
    game->samples =
        game->is_on_gpu ? samples : cpu_game_plan(&game->cpu, request, samples, settling);
    return !game->is_on_gpu ||
           gpu_game_begin(&game->gpu, gpu, request, &game->samples, settling, error);
}

bool chaos_game_play(ChaosGame *game, const DensityRequest *request, int instant, int instants,
                     Error *error) {
    return game->is_on_gpu ? gpu_game_add(&game->gpu, request, instant, instants, error)
                           : cpu_game_add(&game->cpu, request, instant, instants, error);
}

void chaos_game_release(ChaosGame *game) {
    cpu_game_release(&game->cpu);
    gpu_game_release(&game->gpu);
}
