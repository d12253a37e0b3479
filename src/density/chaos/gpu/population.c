#include "density/chaos/gpu/population.h"

#include <string.h>

#include "base/memory.h"
#include "base/random.h"

// A texel of chaos.frag.
typedef struct {
    uint32_t x, y, bits, pixel;
} ChaosPoint;

static bool scatter_points(const Target *target, uint64_t *random, Error *error) {
    const size_t count = (size_t)target->width * (size_t)target->height;
    ChaosPoint *points = memory_alloc(count, sizeof *points, error);
    if (!points)
        return false;
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; k < 2; k++) {
            const float place = (float)(2 * random_share(random) - 1);
            memcpy(k ? &points[i].y : &points[i].x, &place, sizeof place);
        }
        points[i].bits = random_bits(random);
    }
    target_upload(target, GL_RGBA_INTEGER, GL_UNSIGNED_INT, points);
    free(points);
    return true;
}

bool population_start(Population *population, Gpu *gpu, int across, int rows, Error *error) {
    deal_start(&population->deal, rows);
    // The shader takes the width of the points for that of their texture.
    if (population->points.width != across) {
        target_release(&population->points);
        target_release(&population->before);
    }
    return target_reserve_small(gpu, &population->points, GL_RGBA32UI, across, rows, error) &&
           target_reserve_small(gpu, &population->before, GL_RGBA32UI, across, rows, error) &&
           target_reserve_small(gpu, &population->sources, GL_RGBA32UI, rows, 1, error) &&
           scatter_points(&population->points, &population->deal.random, error);
}

bool population_step(Population *population, Gpu *gpu, const Flame *flame, XformDraws *draws,
                     Error *error) {
    const Deal *deal = &population->deal;
    if (!deal_next(&population->deal, flame, error))
        return false;
    if (flame->factor_count > 0)
        target_upload(&population->sources, GL_RGBA_INTEGER, GL_UNSIGNED_INT, deal->sources);
    target_swap(&population->points, &population->before);
    target_bind(&population->points);
    for (int unit = 0; unit < 2; unit++) {
        glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
        glBindTexture(GL_TEXTURE_2D, (unit ? &population->sources : &population->before)->texture);
    }
    const float step[] = {(float)deal->rows, (float)deal->sources->place,
                          (float)deal->sources->seed, (float)population->before.capacity_height};
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < flame->count; i++) {
        if (deal->runs[i].count == 0)
            continue;
        glScissor(0, deal->runs[i].first, population->points.width, deal->runs[i].count);
        xform_draws_run(draws, gpu, i, step);
    }
    glDisable(GL_SCISSOR_TEST);
    return true;
}

void population_release(Population *population) {
    target_release(&population->points);
    target_release(&population->before);
    target_release(&population->sources);
    deal_release(&population->deal);
}
