#include "density/exposure.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

// The blur of a pixel that holds less than this is looked up.
enum { BLUR_TABLE_SIZE = 2048 };

void exposure_read_cells(const void *source, const PixelRow *row) {
    const Histogram *histogram = source;
    const int supersample = row->supersample;
    float *masses = row->masses;
    for (int place = 0; place < supersample * supersample; place++, masses += row->width) {
        const ptrdiff_t y = row->row * supersample + place / supersample;
        const Floats *cell = histogram->cells + y * histogram->width +
                             (row->column * supersample + place % supersample);
        for (int x = 0; x < row->width; x++, cell += supersample) {
            row->sums[x] = place ? row->sums[x] + *cell : *cell;
            masses[x] = (*cell)[HISTOGRAM_MASS];
        }
    }
}

// The mean level of four pixels.
static Floats levels_at(const PixelRow *row, int x, float gain) {
    const int cells = row->supersample * row->supersample;
    Floats sum = {0};
    for (int place = 0; place < cells; place++) {
        Floats density;
        memcpy(&density, row->masses + (ptrdiff_t)place * row->width + x, sizeof density);
        density = lanes_min(gain * density, lanes_all(1e30F));
        // Dividing by what is left of a small density after rounding undoes that rounding.
        const Floats above = 1 + lanes_max(density, lanes_all(1e-6F));
        sum += density / (above - 1) * lanes_log(above);
    }
    return sum / (float)cells;
}

static void expose_row(const Exposure *exposure, const int *blurs, const PixelRow *row,
                       Floats *pixels) {
    const Floats units = {1 / 255.0F, 1 / 255.0F, 1 / 255.0F, 1};
    const float gain = (float)fmin(exposure->gain, 1e30);
    const bool varies = exposure->blur.first > 0;
    for (int x = 0; x < row->width; x += LANES) {
        const Floats *sums = row->sums + x;
        const Floats masses = {sums[0][HISTOGRAM_MASS], sums[1][HISTOGRAM_MASS],
                               sums[2][HISTOGRAM_MASS], sums[3][HISTOGRAM_MASS]};
        const Ints is_lit = masses > 1e-30F;
        if (!lanes_any(is_lit)) {
            memset(pixels + x, 0, LANES * sizeof *pixels);
            continue;
        }
        const Floats factors = lanes_pick(is_lit, levels_at(row, x, gain) / masses, lanes_all(0));
        for (int i = 0; i < LANES; i++) {
            const int code = !varies                       ? blurs[0]
                             : masses[i] < BLUR_TABLE_SIZE ? blurs[(int)masses[i]]
                                                           : blur_code(&exposure->blur, masses[i]);
            pixels[x + i] =
                (Floats)(((Ints)(factors[i] * sums[i] * units) & (Ints){-1, -1, -1, ~BLUR_MASK}) |
                         (Ints){0, 0, 0, code & is_lit[i]});
        }
    }
}

bool exposure_apply(const Exposure *exposure, RowReader *read, const void *source, Tile part,
                    Pyramid *pyramid, const Target *target, Error *error) {
    const size_t width = (size_t)part.width, supersample = (size_t)exposure->supersample;
    PixelRow row = {part.column,
                    part.row,
                    part.width,
                    exposure->supersample,
                    memory_alloc(width, sizeof(Floats), error),
                    memory_alloc(width * supersample * supersample, sizeof(float), error)};
    const bool ok = row.sums && row.masses &&
                    histogram_reserve(pyramid->levels, part.width, part.height, error);
    int blurs[BLUR_TABLE_SIZE];
    for (int i = 0; i < (exposure->blur.first > 0 ? BLUR_TABLE_SIZE : 1); i++)
        blurs[i] = blur_code(&exposure->blur, i);
    for (int y = 0; ok && y < part.height; y++, row.row++) {
        Floats *pixels = pyramid->levels->cells + (size_t)y * width;
        read(source, &row);
        for (size_t x = 0; exposure->is_linear && x < width; x++)
            pixels[x] = lanes_all((float)(row.sums[x][HISTOGRAM_MASS] * exposure->gain));
        if (!exposure->is_linear)
            expose_row(exposure, blurs, &row, pixels);
    }
    free(row.sums);
    free(row.masses);
    return ok && pyramid_blur(pyramid, exposure->is_linear ? -1 : blur_halvings(&exposure->blur),
                              target, error);
}
