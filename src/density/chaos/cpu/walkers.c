#include "density/chaos/cpu/walkers.h"

#include <string.h>
#include <sys/param.h>

#include "base/memory.h"
#include "base/random.h"
#include "density/chaos/tuning.h"

enum { CACHE_LINE = 64 };

// Takes the next array from `memory`, or with none only counts its bytes. A spare line between
// arrays keeps them from the same sets of the cache.
static void *carve(char *memory, size_t *used, size_t bytes) {
    void *array = memory ? memory + *used : NULL;
    *used += (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE + CACHE_LINE;
    return array;
}

static size_t lay_out(Walkers *walkers, char *memory, size_t blocks, size_t xforms) {
    const size_t points = blocks * BLOCK, floats = points * sizeof(float);
    const size_t samples = SAMPLES_MAX + points + SAMPLES_SLACK;
    size_t used = 0;
    for (int i = 0; i < POINT_PARTS; i++) {
        walkers->points.parts[i] = carve(memory, &used, floats);
        walkers->moved.parts[i] = carve(memory, &used, floats);
    }
    for (int i = 0; i < COUNT_OF(walkers->scratch); i++)
        walkers->scratch[i] = carve(memory, &used, floats);
    walkers->visibility = carve(memory, &used, floats);
    walkers->samples.places = carve(memory, &used, samples * sizeof(uint32_t));
    walkers->samples.codes = carve(memory, &used, samples * sizeof(uint32_t));
    walkers->samples.colors = carve(memory, &used, MAX(points, DENSITY_COLORS) * sizeof(uint64_t));
    walkers->order = carve(memory, &used, blocks * sizeof(int));
    walkers->choices = carve(memory, &used, blocks * sizeof(int));
    walkers->runs = carve(memory, &used, xforms * sizeof(Slice));
    walkers->earlier = carve(memory, &used, xforms * sizeof(Slice));
    return used;
}

bool walkers_reserve(Walkers *walkers, int blocks, int xforms, Error *error) {
    const size_t bytes = lay_out(walkers, NULL, (size_t)blocks, (size_t)xforms);
    if (bytes > walkers->capacity) {
        free(walkers->memory);
        walkers->memory = aligned_alloc(CACHE_LINE, bytes);
        walkers->capacity = walkers->memory ? bytes : 0;
        if (!walkers->memory)
            return error_failed(error, "out of memory");
    }
    memset(walkers->memory, 0, bytes);
    lay_out(walkers, walkers->memory, (size_t)blocks, (size_t)xforms);
    walkers->blocks = blocks;
    walkers->samples.count = 0;
    for (int mask = 0; mask < 1 << BLOCK; mask++)
        for (int bit = 0, rank = 0; bit < BLOCK; bit++)
            if (mask >> bit & 1)
                walkers->ranks[mask][rank++] = (uint8_t)bit;
    return true;
}

void walkers_release(Walkers *walkers) {
    free(walkers->memory);
}

void walkers_start(Walkers *walkers, int seed) {
    walkers->random = (uint64_t)(seed + 1) * 0x9e3779b97f4a7c15U;
    walkers->phase = random_share(&walkers->random);
    walkers->has_runs = false;
    float *const *parts = walkers->points.parts;
    for (int i = 0; i < walkers->blocks * BLOCK; i++) {
        parts[POINT_X][i] = (float)(2 * random_share(&walkers->random) - 1);
        parts[POINT_Y][i] = (float)(2 * random_share(&walkers->random) - 1);
        parts[POINT_COLOR][i] = (float)random_share(&walkers->random);
        for (int part = POINT_TINT; part < POINT_PARTS; part++)
            parts[part][i] = 0;
    }
}

// Lists a run's blocks in strides from a random one, so that each is as likely in any place.
static void scramble_run(Walkers *walkers, Slice run, int *blocks) {
    // Each is a prime above any count of blocks, and so reaches them all.
    static const uint32_t strides[] = {4099, 4153, 4219, 4283, 4357, 4421, 4493, 4567};
    const uint32_t bits = random_bits(&walkers->random), count = (uint32_t)run.count;
    const uint32_t stride = strides[bits % COUNT_OF(strides)] % count;
    uint32_t at = (bits >> 8) % count;
    for (uint32_t i = 0; i < count; i++) {
        blocks[i] = run.first + (int)at;
        at += stride;
        at -= at >= count ? count : 0;
    }
}

// Where an xform's share of some blocks ends: in proportion, but for the rounding.
static int share_end(float reached, int blocks, double phase) {
    return reached >= 1 ? blocks : (int)((double)reached * blocks + phase);
}

static void deal_alike(Walkers *walkers, const ChaosProgram *program) {
    scramble_run(walkers, (Slice){0, walkers->blocks}, walkers->order);
    for (int i = 0, first = 0; i < program->count; i++) {
        const int end = share_end(program->chances[i], walkers->blocks, walkers->phase);
        walkers->runs[i] = (Slice){first, end - first};
        first = end;
    }
    // Golden steps round a rare xform's share up and down as evenly as can be.
    walkers->phase += walkers->phase < 0.3819660113 ? 0.6180339887 : -0.3819660113;
}

static void deal_by_last_xform(Walkers *walkers, const ChaosProgram *program) {
    Slice *runs = walkers->earlier, *earlier = walkers->runs;
    memset(runs, 0, (size_t)program->count * sizeof *runs);
    for (int last = 0; last < program->count; last++) {
        const Slice run = earlier[last];
        if (run.count == 0)
            continue;
        const float *chances = program->chances + (ptrdiff_t)(last + 1) * program->count;
        const double phase = random_share(&walkers->random);
        scramble_run(walkers, run, walkers->order);
        for (int next = 0, dealt = 0; dealt < run.count; next++)
            for (const int end = share_end(chances[next], run.count, phase); dealt < end;
                 runs[next].count++)
                walkers->choices[walkers->order[dealt++]] = next;
    }
    for (int i = 0, first = 0; i < program->count; i++) {
        const int count = runs[i].count;
        runs[i] = (Slice){first, 0};
        first += count;
    }
    for (int block = 0; block < walkers->blocks; block++) {
        Slice *run = &runs[walkers->choices[block]];
        walkers->order[run->first + run->count++] = block;
    }
    walkers->runs = runs;
    walkers->earlier = earlier;
}

void walkers_deal(Walkers *walkers, const ChaosProgram *program) {
    if (program->has_xaos && walkers->has_runs)
        deal_by_last_xform(walkers, program);
    else
        deal_alike(walkers, program);
    walkers->has_runs = true;
}
