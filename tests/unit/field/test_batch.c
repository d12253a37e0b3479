// The planner's fast assessment against its plain twin, on seeded random systems.
#include "support/fractals.h"

#include <stdlib.h>

#include "field/cascade/plan/batch.h"
#include "field/cascade/plan/plan.h"
#include "unit/field/plain_assess.h"

enum { SIDE = 128, TRIALS = 400 };

typedef struct {
    int trials, kept, unlike;
} Tally;

static bool is_near(float fast, float plain) {
    return fast == plain || fabsf(fast - plain) <= 2e-3F * (1 + fabsf(plain));
}

static bool is_alike(const Candidate *fast, const Candidate *plain) {
    bool alike = fast->lookup == plain->lookup && fast->level == plain->level &&
                 is_near(fast->low, plain->low) && is_near(fast->high, plain->high) &&
                 is_near(fast->variation, plain->variation) && is_near(fast->slack, plain->slack);
    for (int corner = 0; corner < 4; corner++)
        alike = alike && is_near(fast->corners[corner], plain->corners[corner]);
    return alike;
}

// Tries words over a square near one on which the plan draws the first of them.
static void compare(const CascadePlan *plan, uint64_t *seed, Tally *tally) {
    const Words *words = &plan->screen_words;
    const DrawRect *draw =
        &plan->screen_draws.items[(int)draw_between(seed, 0, (double)plan->screen_draws.count)];
    const double side = draw_between(seed, 4, 32);
    const Box area = {draw->rect.left, draw->rect.left + side, draw->rect.top,
                      draw->rect.top + side};
    const int count = (int)draw_between(seed, 1, LANES + 1);
    Candidate from[LANES] = {0}, fast[LANES];
    for (int i = 0; i < count; i++) {
        from[i].word = (int)(((size_t)abs(draw->word) + (size_t)i) % words->count);
        from[i].exit_only = draw_between(seed, 0, 1) < 0.2;
    }
    const int kept =
        batch_assess(&(BatchParams){words, &plan->grid, area, true}, from, count, 0, fast);
    for (int i = 0, next = 0; i < count; i++) {
        const bool is_kept = plain_assess(&from[i], words, &plan->grid, area, 0);
        const bool is_next = next < kept && fast[next].word == from[i].word &&
                             fast[next].exit_only == from[i].exit_only;
        const Candidate *twin = is_next ? &fast[next++] : NULL;
        tally->trials++;
        tally->kept += is_kept;
        tally->unlike += is_kept ? !twin || !is_alike(twin, &from[i]) : twin != NULL;
    }
}

static void the_batch_finds_what_its_plain_twin_does(void **state) {
    (void)state;
    const GpuDevice device = {.texture_size = 4096};
    CascadePlan plan = {0};
    Tally tally = {0};
    for (uint64_t number = 0; number < 4 * FAMILY_COUNT; number++) {
        Specimen specimen = specimen_draw((Family)(number % FAMILY_COUNT), number);
        const FieldRequest request = {.fractal = &specimen.fractal,
                                      .window = window_of_view(specimen.view, SIDE, SIDE),
                                      .quality = QUALITY_DRAFT};
        Error error;
        assert_ok(cascade_plan_make(&plan, &request, &device, &error), error);
        uint64_t seed = number;
        for (int i = 0; i < TRIALS; i++)
            compare(&plan, &seed, &tally);
        system_release(&specimen.fractal.geometry.system);
    }
    cascade_plan_release(&plan);
    assert_true(tally.kept > tally.trials / 4 && tally.kept < tally.trials);
    // Rounding may put an edge in another cell of the grid.
    if (tally.unlike > tally.trials / 1000)
        fail_msg("%d of %d differ", tally.unlike, tally.trials);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_batch_finds_what_its_plain_twin_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
