#include "field/density/chaos/game.h"

#include <stdio.h>
#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/progress.h"
#include "base/random.h"
#include "field/density/chaos/shader_text.h"
#include "gpu/program.h"

// A GPU is waited for after so many steps, to keep its queue short for its watchdog and for Ctrl-C.
enum { STEPS_IN_QUEUE = 64 };

#define STEPS_MAX 1e9

// As flam3's do, they start anywhere between -1 and 1, in any colour.
static bool scatter_points(const Target *target, Error *error) {
    const size_t count = (size_t)target->width * (size_t)target->height;
    ChaosPoint *points = memory_alloc(count, sizeof *points, error);
    if (!points)
        return false;
    uint64_t random = 1;
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; k < 2; k++) {
            const float place = (float)(2 * random_share(&random) - 1);
            memcpy(k ? &points[i].y : &points[i].x, &place, sizeof place);
        }
        points[i].bits = random_bits(&random);
    }
    target_upload(target, GL_RGBA_INTEGER, GL_UNSIGNED_INT, points);
    free(points);
    return true;
}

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
    game->settling = settling_steps(request->flame);
    const double wanted = STEPS_PER_SETTLING * game->settling;
    const bool is_wide = !gpu_device(gpu)->software && samples > wanted * POINTS_ACROSS * ROWS_MAX;
    const int across = is_wide ? HARDWARE_POINTS_ACROSS : POINTS_ACROSS;
    game->gpu = gpu;

    const int rows = (int)fmin(fmax(ceil(samples / across / wanted), ROWS_MIN), ROWS_MAX);
    game->steps = (int)fmin(fmax(round(samples / across / rows), 1), STEPS_MAX);
    deal_start(&game->deal, rows);
    // The shader takes the width of the points for that of their texture.
    if (game->points.width != across) {
        target_release(&game->points);
        target_release(&game->next);
    }
    return target_reserve_small(gpu, &game->points, GL_RGBA32UI, across, rows, error) &&
           target_reserve_small(gpu, &game->next, GL_RGBA32UI, across, rows, error) &&
           target_reserve_small(gpu, &game->sources, GL_RGBA32UI, rows, 1, error) &&
           scatter_points(&game->points, error) && tally_begin(&game->tally, gpu, request, error);
}

double chaos_game_samples(const ChaosGame *game) {
    return (double)game->steps * game->points.width * game->points.height;
}

static bool prepare_xform(ChaosGame *game, const XformShader *shader, bool has_xaos,
                          XformDraw *draw, Error *error) {
    if (shader->count > XFORM_NUMBERS_MAX)
        return error_input(error, "an xform and the finals have %d numbers, and the limit is %d",
                           shader->count, XFORM_NUMBERS_MAX);
    char defines[96];
    snprintf(defines, sizeof defines, "POINTS_ACROSS=%d NUMBER_VECTORS=%d INPUT_VECTORS=%d%s%s",
             game->points.width, shader->count / 4, (int)fmin(shader->count, INPUT_NUMBERS_MAX) / 4,
             has_xaos ? " XAOS" : "", gpu_device(game->gpu)->software ? " SOFTWARE" : "");
    const ProgramParams params = {.vertex = "field/density/chaos.vert",
                                  .fragment = "field/density/chaos.frag",
                                  .defines = defines,
                                  .appendix = buffer_text(&shader->text)};
    draw->numbers.count = shader->count;
    if (!buffer_check(&shader->text, error) ||
        !memory_reserve(&game->numbers, &game->number_capacity,
                        (size_t)draw->numbers.first + (size_t)shader->count, sizeof(float),
                        error) ||
        !(draw->program = program_use(game->gpu, &params, error)))
        return false;
    memcpy(game->numbers + draw->numbers.first, shader->numbers,
           (size_t)shader->count * sizeof(float));
    draw->numbers_uniform = glGetUniformLocation(draw->program, "numbers");
    program_set_int(draw->program, "points", 0);
    program_set_int(draw->program, "sources", 1);
    return true;
}

static bool prepare(ChaosGame *game, const DensityRequest *request, Error *error) {
    const Flame *flame = request->flame;
    bool ok = memory_reserve(&game->draws, &game->draw_capacity, (size_t)flame->count,
                             sizeof(XformDraw), error);
    for (int i = 0, used = 0; ok && i < flame->count; i++) {
        XformShader shader;
        game->draws[i] = (XformDraw){.numbers.first = used};
        if (flame->xforms[i].weight <= 0)
            continue;
        xform_shader_write(&shader, request, i);
        ok = prepare_xform(game, &shader, flame->factor_count > 0, &game->draws[i], error);
        used += shader.count;
        buffer_release(&shader.text);
    }
    tally_set_palette(&game->tally, request->palette);
    return ok;
}

static bool take_step(ChaosGame *game, const Flame *flame, Error *error) {
    if (!cancel_check(error) || !deal_next(&game->deal, flame, error))
        return false;
    if (flame->factor_count > 0)
        target_upload(&game->sources, GL_RGBA_INTEGER, GL_UNSIGNED_INT, game->deal.sources);
    target_bind(&game->next);
    for (int unit = 0; unit < 2; unit++) {
        glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
        glBindTexture(GL_TEXTURE_2D, unit ? game->sources.texture : game->points.texture);
    }
    const RowSource *first = game->deal.sources;
    const float deal[] = {(float)first->count, (float)first->place, (float)first->seed,
                          (float)game->points.capacity_height};
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < flame->count; i++) {
        const XformDraw *draw = &game->draws[i];
        const Slice run = game->deal.runs[i];
        if (run.count == 0 || !draw->program)
            continue;
        float *numbers = game->numbers + draw->numbers.first;
        memcpy(numbers, deal, sizeof deal);
        glUseProgram(draw->program);
        glUniform4fv(draw->numbers_uniform, draw->numbers.count / 4, numbers);
        glScissor(0, run.first, game->next.width, run.count);
        program_cover(game->gpu);
    }
    glDisable(GL_SCISSOR_TEST);
    target_swap(&game->points, &game->next);
    if (game->tally.is_on_device && game->deal.step % STEPS_IN_QUEUE == 0)
        glFinish();
    else
        glFlush();
    return true;
}

bool chaos_game_play(ChaosGame *game, const DensityRequest *request, int instant, int instants,
                     Error *error) {
    bool ok = prepare(game, request, error);

    for (int i = 0; ok && instant == 0 && i < game->settling; i++)
        ok = take_step(game, request->flame, error);
    const int first = (int)((long long)game->steps * instant / instants);
    const int end = (int)((long long)game->steps * (instant + 1) / instants);
    for (int step = first; ok && step < end; step++) {
        ok = take_step(game, request->flame, error) && tally_catch_up(&game->tally, error) &&
             tally_take(&game->tally, &game->points, error);
        progress_mark((step + 1.0) / game->steps);
    }
    return ok && (instant + 1 < instants || tally_end(&game->tally, error));
}

void chaos_game_release(ChaosGame *game) {
    target_release(&game->points);
    target_release(&game->next);
    target_release(&game->sources);
    deal_release(&game->deal);
    tally_release(&game->tally);
    free(game->draws);
    free(game->numbers);
}
