#include "density/chaos/counts.h"

#include <string.h>

#include "base/memory.h"
#include "density/chaos/tuning.h"

// Up to this count, a float holds the sums of 8-bit colours exactly.
#define FULL_COUNT 65535

// As in chaos.frag.
enum { CELL_SHIFT = 8, CELL_MASK = 63 };

typedef uint16_t __attribute__((may_alias)) CellCount;

bool counts_reset(SampleCounts *counts, int width, int height, int supersample, Error *error) {
    counts->width = width;
    counts->vectors = 1 + (supersample * supersample + 6) / 8;
    counts->full_count = 0;
    return histogram_reset(&counts->records, width * counts->vectors, height, error);
}

// Moves those that are plotted to the front, with no branch that could be mispredicted.
static size_t keep_plotted(const SampleCounts *counts, ChaosPoint *points, size_t count) {
    const uint32_t pixels = (uint32_t)counts->width * (uint32_t)counts->records.height;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const ChaosPoint point = points[i];
        points[kept] = point;
        kept += point.pixel < pixels;
    }
    for (size_t i = kept; i < kept + PREFETCH_DISTANCE; i++)
        points[i].pixel = 0;
    return kept;
}

static bool set_aside(SampleCounts *counts, Floats *record, size_t pixel, Error *error) {
    const size_t bytes = (size_t)counts->vectors * sizeof *record;
    if (!memory_reserve(&counts->full, &counts->full_capacity, counts->full_count + 1,
                        sizeof(FullPixel), error))
        return false;
    FullPixel *full = &counts->full[counts->full_count++];
    full->pixel = pixel;
    memcpy(full->record, record, bytes);
    memset(record, 0, bytes);
    return true;
}

bool counts_add(SampleCounts *counts, ChaosPoint *points, size_t count, const uint8_t *colors,
                Error *error) {
    Floats sums[DENSITY_COLORS], *records = counts->records.cells;
    for (int i = 0; i < DENSITY_COLORS; i++, colors += 4)
        sums[i] = (Floats){colors[0], colors[1], colors[2], 1};
    const size_t vectors = (size_t)counts->vectors;
    for (const ChaosPoint *point = points, *end = point + keep_plotted(counts, points, count);
         point < end; point++) {
        __builtin_prefetch(records + point[PREFETCH_DISTANCE].pixel * vectors, 1);
        const uint32_t bits = point->bits, cell = bits >> CELL_SHIFT & CELL_MASK;
        Floats *record = records + point->pixel * vectors;
        const Floats total = *record += sums[bits % DENSITY_COLORS];
        // Cell 0 has no count of its own: it holds what the others leave of the pixel's mass.
        if (vectors > 1) {
            CellCount *others = (CellCount *)(record + 1);
            const bool is_other = cell > 0;
            others[is_other ? cell - 1 : 0] += is_other;
        }
        if (total[HISTOGRAM_MASS] >= FULL_COUNT && !set_aside(counts, record, point->pixel, error))
            return false;
    }
    return true;
}

// The rest makes the order, and so the rounding of their sums, the same with any qsort().
static int compare_pixels(const void *left, const void *right) {
    const FullPixel *a = left, *b = right;
    if (a->pixel != b->pixel)
        return a->pixel < b->pixel ? -1 : 1;
    for (int lane = 0; lane < HISTOGRAM_MASS; lane++)
        if (a->record[0][lane] != b->record[0][lane])
            return a->record[0][lane] < b->record[0][lane] ? -1 : 1;
    return 0;
}

void counts_finish(SampleCounts *counts) {
    if (counts->full_count > 0)
        qsort(counts->full, counts->full_count, sizeof(FullPixel), compare_pixels);
}

static void add_record(const PixelRow *row, ptrdiff_t x, const Floats *record) {
    const CellCount *cells = (const CellCount *)(record + 1);
    int rest = (int)(*record)[HISTOGRAM_MASS];
    if (rest == 0)
        return;
    row->sums[x] += *record;
    for (ptrdiff_t place = 1; place < (ptrdiff_t)row->supersample * row->supersample; place++) {
        row->masses[place * row->width + x] += (float)cells[place - 1];
        rest -= cells[place - 1];
    }
    row->masses[x] += (float)rest;
}

void counts_read(const void *source, const PixelRow *row) {
    const SampleCounts *counts = source;
    const size_t width = (size_t)row->width, supersample = (size_t)row->supersample;
    const size_t first = (size_t)row->row * (size_t)counts->width + (size_t)row->column;
    memset(row->sums, 0, width * sizeof(Floats));
    memset(row->masses, 0, width * supersample * supersample * sizeof(float));
    for (size_t x = 0; x < width; x++)
        add_record(row, (ptrdiff_t)x,
                   counts->records.cells + (first + x) * (size_t)counts->vectors);
    size_t at = 0;
    for (size_t end = counts->full_count; at < end;) {
        const size_t middle = (at + end) / 2;
        if (counts->full[middle].pixel < first)
            at = middle + 1;
        else
            end = middle;
    }
    for (; at < counts->full_count && counts->full[at].pixel < first + width; at++)
        add_record(row, (ptrdiff_t)(counts->full[at].pixel - first), counts->full[at].record);
}

void counts_release(SampleCounts *counts) {
    histogram_release(&counts->records);
    free(counts->full);
}
