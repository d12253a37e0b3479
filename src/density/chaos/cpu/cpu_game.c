#include "density/chaos/cpu/cpu_game.h"

#include <stdatomic.h>
#include <string.h>
#include <sys/param.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/process/resources.h"
#include "base/progress.h"
#include "density/chaos/cpu/step.h"
#include "density/chaos/tuning.h"
#include "field/rows.h"

#define STEPS_MAX 1e13

// A game looks up from its work so often.
enum { STEPS_BETWEEN_CHECKS = 256 };

double cpu_game_plan(CpuGame *game, const DensityRequest *request, double samples, int settling) {
    const Flame *flame = request->flame;
    const int supersample = request->supersample;
    // Under xaos, points change company only among those that have taken the same xform.
    const int usual = flame_has_xaos(flame)
                          ? MIN(MAX(BLOCKS_PER_XAOS_XFORM * flame->count, BLOCKS), BLOCKS_MAX)
                          : BLOCKS;
    const double wanted = (double)STEPS_PER_SETTLING * settling;
    game->blocks =
        BLOCK * (int)fmin(fmax(ceil(samples / wanted / BLOCK / BLOCK), 1), (double)usual / BLOCK);
    game->steps = (long long)fmin(fmax(round(samples / game->blocks / BLOCK), 1), STEPS_MAX);
    game->games = (int)fmin(fmax(floor((double)game->steps / wanted), 1), GAMES_MAX);
    game->settling = settling;
    game->shape = (CountsShape){request->window.width / supersample,
                                request->window.height / supersample, supersample};
    return (double)game->steps * game->blocks * BLOCK;
}

// ESCAPEMENT_NO_AVX2 is for tests: the picture is the same either way.
static ChaosStep *choose_step(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && !getenv("ESCAPEMENT_NO_AVX2"))
        return chaos_step_wide;
#endif
    return chaos_step_narrow;
}

typedef struct {
    CpuGame *game;
    ChaosStep *step;
    atomic_int next_game;
    atomic_llong steps_taken;
} GameQueue;

// A game takes a run of the frame's steps, and so of its instants.
static bool play_game(GameQueue *queue, int number, int thread, Error *error) {
    CpuGame *game = queue->game;
    Walkers *walkers = &game->walkers[thread];
    const long long first = game->steps * number / game->games,
                    end = game->steps * (number + 1) / game->games;
    const ChaosProgram *last = NULL;
    walkers_start(walkers, number);
    for (long long step = first - game->settling; step < end; step++) {
        const ChaosProgram *program =
            &game->instants[MAX(step, first) * game->instant_count / game->steps];
        if (!last || program != last) {
            if (!counts_add(&game->counts, thread, &walkers->samples, true, error))
                return false;
            walkers->has_runs &= last && program->count == last->count && last->has_xaos;
            for (int i = 0; !program->has_tints && i < DENSITY_COLORS; i++)
                walkers->samples.colors[i] = counts_color(program->colors[i]);
            last = program;
        }
        walkers_deal(walkers, program);
        queue->step(walkers, program, step < first ? NULL : &game->shape);
        const int waiting = walkers->samples.count;
        const bool must = waiting >= SAMPLES_MAX || program->has_tints || step + 1 == end;
        if ((must || waiting >= SAMPLES_MIN) &&
            !counts_add(&game->counts, thread, &walkers->samples, must, error))
            return false;
        if (step >= first && (step - first) % STEPS_BETWEEN_CHECKS == STEPS_BETWEEN_CHECKS - 1) {
            const long long taken = atomic_fetch_add(&queue->steps_taken, STEPS_BETWEEN_CHECKS);
            progress_mark((double)(taken + STEPS_BETWEEN_CHECKS) / (double)game->steps);
            if (!cancel_check(error))
                return false;
        }
    }
    return true;
}

static bool play_games(const void *context, int thread, Error *error) {
    GameQueue *queue = *(GameQueue *const *)context;
    CpuGame *game = queue->game;
    int xforms = 0;
    for (int i = 0; i < game->instant_count; i++)
        xforms = MAX(xforms, game->instants[i].count);
    bool ok = walkers_reserve(&game->walkers[thread], game->blocks, xforms, error);
    for (int number; ok && (number = queue->next_game++) < game->games;)
        ok = play_game(queue, number, thread, error);
    return ok;
}

bool cpu_game_add(CpuGame *game, const DensityRequest *request, int instant, int instants,
                  Error *error) {
    const size_t had = game->instant_capacity;
    if (!memory_reserve(&game->instants, &game->instant_capacity, (size_t)instants,
                        sizeof(ChaosProgram), error))
        return false;
    memset(game->instants + had, 0, (game->instant_capacity - had) * sizeof(ChaosProgram));
    if (!chaos_program_make(&game->instants[instant], request, error))
        return false;
    if (instant + 1 < instants)
        return true;
    game->instant_count = instants;
    const int threads = MIN(resources_cores(), game->games);
    GameQueue queue = {.game = game, .step = choose_step()};
    GameQueue *const shared = &queue;
    return counts_reset(&game->counts, game->shape, threads, error) &&
           rows_run(play_games, &shared, threads, error);
}

void cpu_game_release(CpuGame *game) {
    for (size_t i = 0; i < game->instant_capacity; i++)
        chaos_program_release(&game->instants[i]);
    free(game->instants);
    for (int i = 0; i < GAMES_MAX; i++)
        walkers_release(&game->walkers[i]);
    counts_release(&game->counts);
}
