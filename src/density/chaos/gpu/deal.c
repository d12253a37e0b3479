#include "density/chaos/gpu/deal.h"

#include "base/memory.h"
#include "base/random.h"

// The rows of one step, in the order of their sources.
typedef struct {
    RowSource sources[ROWS_MAX];
    int choices[ROWS_MAX];
    uint32_t seed;
} Choices;

void deal_start(Deal *deal, int rows) {
    deal->rows = rows;
    deal->run_count = 0;
    deal->random = 0;
    deal->phase = random_share(&deal->random);
}

// Shares a run among the xforms that may follow, in proportion but for the rounding, which
// `phase` decides.
static void choose(Deal *deal, const Flame *flame, int last, Slice run, double phase,
                   Choices *choices) {
    if (flame_total_chance(flame, last) <= 0)
        last = -1;
    const double scale = run.count / flame_total_chance(flame, last);
    const uint32_t turn = random_bits(&deal->random) % (uint32_t)run.count;
    double reached = scale * flame_chance(flame, last, 0);
    for (int i = 0, next = 0; i < run.count; i++) {
        while (reached <= i + phase && next + 1 < flame->count)
            reached += scale * flame_chance(flame, last, ++next);
        choices->choices[run.first + i] = next;
        choices->sources[run.first + i] =
            (RowSource){(uint32_t)run.first, (uint32_t)run.count,
                        ((uint32_t)i + turn) % (uint32_t)run.count, choices->seed};
    }
}

bool deal_next(Deal *deal, const Flame *flame, Error *error) {
    if (!memory_reserve(&deal->runs, &deal->capacity, (size_t)flame->count, sizeof(Slice), error))
        return false;
    Choices choices = {.seed = random_bits(&deal->random) >> 8};
    // Golden steps round a rare xform's share up and down as evenly as can be. Under xaos they
    // would be in league with the sizes of the runs.
    if (deal->run_count != flame->count || !flame_has_xaos(flame)) {
        choose(deal, flame, -1, (Slice){0, deal->rows}, deal->phase, &choices);
    } else {
        for (int last = 0; last < flame->count; last++)
            if (deal->runs[last].count > 0)
                choose(deal, flame, last, deal->runs[last], random_share(&deal->random), &choices);
    }
    deal->phase = fmod(deal->phase + 0.6180339887, 1);
    deal->run_count = flame->count;
    for (int i = 0; i < flame->count; i++)
        deal->runs[i] = (Slice){0, 0};
    for (int row = 0; row < deal->rows; row++)
        deal->runs[choices.choices[row]].count++;
    for (int i = 0, first = 0; i < flame->count; i++) {
        const int count = deal->runs[i].count;
        deal->runs[i] = (Slice){first, 0};
        first += count;
    }
    for (int row = 0; row < deal->rows; row++) {
        Slice *run = &deal->runs[choices.choices[row]];
        deal->sources[run->first + run->count++] = choices.sources[row];
    }
    return true;
}

void deal_release(Deal *deal) {
    free(deal->runs);
}
