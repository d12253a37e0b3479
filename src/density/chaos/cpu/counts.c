#include "density/chaos/cpu/counts.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "base/memory.h"
#include "density/chaos/tuning.h"

// A pixel's first word ends with its count, and then a byte for its first cell. Those of the other
// cells follow.
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first cell must be the top byte");
enum { COUNT_BYTE = 6, FIRST_CELL_BYTE = 7, FULL_COUNT = 255, TOTAL_FIRST_CELL = 3 };

static size_t cells_of(const SampleCounts *counts) {
    return (size_t)counts->shape.supersample * (size_t)counts->shape.supersample;
}

static bool reset_bytes(Histogram *memory, CountsShape shape, size_t pixel_bytes, Error *error) {
    const size_t row = ((size_t)shape.width * pixel_bytes + sizeof(Floats) - 1) / sizeof(Floats);
    return histogram_reset(memory, (int)row, shape.height + 1, error);
}

bool counts_reset(SampleCounts *counts, CountsShape shape, int threads, Error *error) {
    counts->shape = shape;
    counts->pixel_words = (size_t)counts_pixel_words(shape.supersample);
    counts->total_words = TOTAL_FIRST_CELL + cells_of(counts);
    counts->total_count = 0;
    counts->totals_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    const size_t pixel_bytes = counts->pixel_words * sizeof(uint64_t);
    const double bytes = (double)shape.width * shape.height * (double)pixel_bytes;
    const double needed =
        fmin(ceil((double)threads / THREADS_PER_COPY), fmax(COPIES_BYTES_MAX / bytes, 2));
    counts->copy_count =
        (int)fmin(fmax(needed, CACHED_BYTES / bytes), MIN(threads, COUNTS_COPIES_MAX));
    for (int i = 0; i < counts->copy_count; i++) {
        counts->copies[i].lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        if (!reset_bytes(&counts->copies[i].memory, shape, pixel_bytes, error))
            return false;
    }
    return reset_bytes(&counts->slots, shape, sizeof(uint32_t), error);
}

// Pixels that have filled, on their way to the totals.
enum { FULL_PIXELS_MAX = 64, PIXEL_WORDS_MAX = 9 };
typedef struct {
    uint32_t numbers[FULL_PIXELS_MAX];
    uint64_t words[FULL_PIXELS_MAX][PIXEL_WORDS_MAX];
    int count;
} FullPixels;

static uint32_t *slot_of(const SampleCounts *counts, size_t pixel) {
    return (uint32_t *)counts->slots.cells + pixel;
}

static uint64_t *totals_of(const SampleCounts *counts, size_t pixel) {
    return counts->totals + (*slot_of(counts, pixel) - 1) * counts->total_words;
}

// A lone cell's count is that of its pixel.
static inline const uint8_t *cells_in(const uint64_t *pixel, size_t cells) {
    return (const uint8_t *)pixel + (cells > 1 ? FIRST_CELL_BYTE : COUNT_BYTE);
}

static inline void add_pixel(uint64_t *totals, const uint64_t *pixel, size_t cells) {
#pragma GCC unroll 3
    for (int i = 0; i < TOTAL_FIRST_CELL; i++)
        totals[i] += (uint16_t)(*pixel >> 16 * i);
#pragma GCC unroll 9
    for (size_t i = 0; i < cells; i++)
        totals[TOTAL_FIRST_CELL + i] += cells_in(pixel, cells)[i];
}

static bool add_to_totals(SampleCounts *counts, FullPixels *full, Error *error) {
    const size_t words = counts->total_words;
    pthread_mutex_lock(&counts->totals_lock);
    const bool ok =
        memory_reserve(&counts->totals, &counts->total_capacity,
                       (counts->total_count + FULL_PIXELS_MAX) * words, sizeof(uint64_t), error);
    for (int i = 0; ok && i < full->count; i++) {
        uint32_t *slot = slot_of(counts, full->numbers[i]);
        if (*slot == 0) {
            *slot = (uint32_t)++counts->total_count;
            memset(totals_of(counts, full->numbers[i]), 0, words * sizeof(uint64_t));
        }
        __builtin_prefetch(totals_of(counts, full->numbers[i]), 1);
        __builtin_prefetch(totals_of(counts, full->numbers[i]) + words - 1, 1);
    }
    for (int i = 0; ok && i < full->count; i++)
        add_pixel(totals_of(counts, full->numbers[i]), full->words[i], cells_of(counts));
    pthread_mutex_unlock(&counts->totals_lock);
    full->count = 0;
    return ok;
}

__attribute__((noinline)) static void set_aside(const SampleCounts *counts, uint64_t *pixels,
                                                uint32_t place, FullPixels *full) {
    full->numbers[full->count] = place / (uint32_t)counts->pixel_words;
    __builtin_prefetch(slot_of(counts, full->numbers[full->count]));
    memcpy(full->words[full->count++], pixels + place, counts->pixel_words * sizeof *pixels);
    memset(pixels + place, 0, counts->pixel_words * sizeof *pixels);
}

// Adds samples from `first` until all are added or `full` may have no room; returns where it
// stopped. It reads GROUP samples before it writes any, since some processors let no load overtake
// a store whose address they do not yet know.
enum { GROUP = 4 };
static inline __attribute__((always_inline)) int add_some(const SampleCounts *counts,
                                                          uint64_t *pixels, const Samples *samples,
                                                          int first, FullPixels *full,
                                                          bool has_cells) {
    const uint32_t *places = samples->places, *codes = samples->codes;
    const uint64_t *colors = samples->colors;
    int end = samples->count, i = first;
    for (; i < end; i += GROUP) {
        uint32_t place[GROUP], code[GROUP];
#pragma GCC unroll 4
        for (int k = 0; k < GROUP; k++) {
            __builtin_prefetch(pixels + places[i + k + PREFETCH_DISTANCE], 1);
            place[k] = places[i + k];
            code[k] = codes[i + k];
        }
#pragma GCC unroll 4
        for (int k = 0; k < GROUP; k++) {
            uint64_t *pixel = pixels + place[k];
            const uint64_t word = *pixel += colors[code[k] >> SAMPLE_CELL_BITS];
            if (has_cells)
                ((uint8_t *)pixel)[FIRST_CELL_BYTE + code[k] % (1 << SAMPLE_CELL_BITS)]++;
            if (__builtin_expect((uint8_t)(word >> 8 * COUNT_BYTE) == FULL_COUNT, 0)) {
                set_aside(counts, pixels, place[k], full);
                end = full->count > FULL_PIXELS_MAX - GROUP ? 0 : end;
            }
        }
    }
    return i;
}

bool counts_add(SampleCounts *counts, int thread, Samples *samples, bool must, Error *error) {
    CountsCopy *copy = &counts->copies[thread % counts->copy_count];
    if (must ? pthread_mutex_lock(&copy->lock) : pthread_mutex_trylock(&copy->lock))
        return true;
    uint64_t *pixels = (uint64_t *)copy->memory.cells;
    // The last group is made up with samples in a pixel beyond the last row.
    for (int i = samples->count; i % GROUP; i++) {
        samples->places[i] =
            (uint32_t)(counts->pixel_words * counts->shape.width * counts->shape.height);
        samples->codes[i] = 0;
    }
    FullPixels full;
    full.count = 0;
    bool ok = true;
    for (int i = 0; ok && i < samples->count;) {
        i = counts->shape.supersample > 1 ? add_some(counts, pixels, samples, i, &full, true)
                                          : add_some(counts, pixels, samples, i, &full, false);
        ok = full.count == 0 || add_to_totals(counts, &full, error);
    }
    pthread_mutex_unlock(&copy->lock);
    samples->count = 0;
    return ok;
}

// The sums are added up as whole numbers, and only then rounded.
static inline __attribute__((always_inline)) void read_row(const SampleCounts *counts,
                                                           const PixelRow *row, size_t cells) {
    const size_t first = (size_t)row->row * (size_t)counts->shape.width + (size_t)row->column;
    const size_t width = (size_t)row->width, words = counts->pixel_words;
    const int copies = counts->copy_count;
    uint64_t totals[TOTAL_FIRST_CELL + (1 << SAMPLE_CELL_BITS)] = {0};
    float *masses = row->masses;
    Floats *sums = row->sums;
    for (size_t x = 0; x < width; x++) {
        uint64_t mass = 0;
        const uint64_t *wide = *slot_of(counts, first + x) ? totals_of(counts, first + x) : NULL;
#pragma GCC unroll 12
        for (size_t i = 0; i < TOTAL_FIRST_CELL + cells; i++)
            totals[i] = wide ? wide[i] : 0;
        for (int copy = 0; copy < copies; copy++)
            add_pixel(totals,
                      (const uint64_t *)counts->copies[copy].memory.cells + (first + x) * words,
                      cells);
#pragma GCC unroll 9
        for (size_t i = 0; i < cells; i++) {
            masses[i * width + x] = (float)(int64_t)totals[TOTAL_FIRST_CELL + i];
            mass += totals[TOTAL_FIRST_CELL + i];
        }
        sums[x] = (Floats){(float)(int64_t)totals[0], (float)(int64_t)totals[1],
                           (float)(int64_t)totals[2], (float)(int64_t)mass};
    }
}

// The usual counts of cells each get a loop that is unrolled for them.
void counts_read(const void *source, const PixelRow *row) {
    const size_t cells = cells_of(source);
    if (cells == 1)
        read_row(source, row, 1);
    else if (cells == 4)
        read_row(source, row, 4);
    else if (cells == 9)
        read_row(source, row, 9);
    else
        read_row(source, row, cells);
}

void counts_release(SampleCounts *counts) {
    for (int i = 0; i < COUNTS_COPIES_MAX; i++)
        histogram_release(&counts->copies[i].memory);
    histogram_release(&counts->slots);
    free(counts->totals);
}
