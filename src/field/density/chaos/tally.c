#include "field/density/chaos/tally.h"

#include "base/memory.h"
#include "field/density/chaos/tuning.h"

// Up to this count, a float holds the sums of 8-bit colours exactly.
#define FULL_COUNT 65536

bool tally_begin(Tally *tally, Gpu *gpu, Histogram *histogram, const Window *window, Error *error) {
    tally->gpu = gpu;
    tally->histogram = histogram;
    tally->count = tally->full_count = 0;
    tally->is_on_device = device_histogram_suits(gpu_device(gpu), window->width, window->height);
    return tally->is_on_device
               ? device_histogram_reset(&tally->device, gpu, window->width, window->height, error)
               : histogram_reset(histogram, window->width, window->height, error);
}

void tally_set_palette(Tally *tally, const Color *palette) {
    for (int i = 0; i < DENSITY_COLORS; i++) {
        const float levels[] = {palette[i].red, palette[i].green, palette[i].blue};
        for (int k = 0; k < 3; k++)
            tally->colors[i][k] = (uint8_t)lroundf(255 * levels[k]);
    }
}

bool tally_take(Tally *tally, const Target *points, Error *error) {
    if (tally->is_on_device)
        return device_histogram_add(&tally->device, tally->gpu, points, tally->colors[0], error);
    const size_t count = (size_t)points->width * (size_t)points->height;
    if (!memory_reserve(&tally->points, &tally->capacity, count + PREFETCH_DISTANCE,
                        sizeof(ChaosPoint), error))
        return false;
    tally->gpu->counts.stalls++;
    target_bind(points);
    glReadPixels(0, 0, points->width, points->height, GL_RGBA_INTEGER, GL_UNSIGNED_INT,
                 tally->points);
    tally->count = gpu_check(tally->gpu, "playing the chaos game", error) ? count : 0;
    return tally->count > 0;
}

// Moves those that are plotted to the front, with no branch that could be mispredicted.
static size_t keep_plotted(Tally *tally) {
    const uint32_t cells = (uint32_t)tally->histogram->width * (uint32_t)tally->histogram->height;
    ChaosPoint *points = tally->points;
    size_t kept = 0;
    for (size_t i = 0, count = tally->count; i < count; i++) {
        const ChaosPoint point = points[i];
        points[kept] = point;
        kept += point.cell < cells;
    }
    for (size_t i = kept; i < kept + PREFETCH_DISTANCE; i++)
        points[i].cell = 0;
    return kept;
}

static bool set_aside(Tally *tally, uint32_t cell, Error *error) {
    if (!memory_reserve(&tally->full, &tally->full_capacity, tally->full_count + 1,
                        sizeof(FullCell), error))
        return false;
    tally->full[tally->full_count++] = (FullCell){tally->histogram->cells[cell], cell};
    tally->histogram->cells[cell] = lanes_all(0);
    return true;
}

bool tally_catch_up(Tally *tally, Error *error) {
    if (tally->count == 0)
        return true;
    Floats colors[DENSITY_COLORS], *cells = tally->histogram->cells;
    for (int i = 0; i < DENSITY_COLORS; i++)
        colors[i] = (Floats){tally->colors[i][0], tally->colors[i][1], tally->colors[i][2], 1};
    const ChaosPoint *point = tally->points, *end = point + keep_plotted(tally);
    tally->count = 0;
    for (; point < end; point++) {
        __builtin_prefetch(&cells[point[PREFETCH_DISTANCE].cell], 1);
        const Floats sums = cells[point->cell] += colors[point->color % DENSITY_COLORS];
        if (sums[HISTOGRAM_MASS] >= FULL_COUNT && !set_aside(tally, point->cell, error))
            return false;
    }
    return true;
}

bool tally_end(Tally *tally, Error *error) {
    if (!tally_catch_up(tally, error))
        return false;
    for (size_t i = 0; i < tally->full_count; i++)
        tally->histogram->cells[tally->full[i].cell] += tally->full[i].sums;
    return true;
}

void tally_release(Tally *tally) {
    device_histogram_release(&tally->device);
    free(tally->points);
    free(tally->full);
}
