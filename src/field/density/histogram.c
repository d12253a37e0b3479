#include "field/density/histogram.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>

#include "base/memory.h"

// Rows are sent to the GPU so many at a time, which keeps them in the cache.
enum { STRIP_ROWS = 16 };

// The blur of a pixel that holds less than this is looked up.
enum { BLUR_TABLE_SIZE = 2048 };

bool histogram_reset(Histogram *histogram, int width, int height, Error *error) {
    const size_t bytes = (size_t)width * (size_t)height * sizeof(Floats);
    if (bytes <= histogram->capacity) {
        memset(histogram->cells, 0, bytes);
    } else {
        histogram_release(histogram);
        void *cells = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (cells == MAP_FAILED)
            return error_failed(error, "out of memory for a histogram of %dx%d cells", width,
                                height);
        // Samples fall anywhere, and small pages would each miss the TLB. This is only advice.
        madvise(cells, bytes, MADV_HUGEPAGE);
        *histogram = (Histogram){cells, .capacity = bytes};
    }
    histogram->width = width;
    histogram->height = height;
    return true;
}

void histogram_release(Histogram *histogram) {
    if (histogram->cells)
        munmap(histogram->cells, histogram->capacity);
    *histogram = (Histogram){0};
}

typedef struct {
    const Exposure *exposure;
    int width;
    Floats *cells; // one row of them, summed down a row of pixels
    float *masses; // likewise
    int16_t blurs[BLUR_TABLE_SIZE];
} Exposer;

static int16_t blur_code(const BlurLaw *law, double mass) {
    const double variance =
        fmax(law->first * pow(fmax(mass, 1), -law->power), law->least) + law->added;
    return (int16_t)fmin(round(sqrt(fmax(variance, 0)) * BLUR_STEPS), BLUR_MASK);
}

static void add_row(const Exposer *exposer, const Floats *row) {
    const Exposure *exposure = exposer->exposure;
    const float gain = (float)fmin(exposure->gain, 1e30);
    for (int x = 0; x < exposer->width * exposure->fineness; x += LANES) {
        const Floats masses = {row[x][HISTOGRAM_MASS], row[x + 1][HISTOGRAM_MASS],
                               row[x + 2][HISTOGRAM_MASS], row[x + 3][HISTOGRAM_MASS]};
        if (!lanes_any(masses > 0))
            continue;
        // Dividing by what is left of a small density after rounding undoes that rounding.
        const Floats above = 1 + lanes_clamp(gain * masses, 1e-6F, 1e30F);
        const Floats factors = gain * lanes_log(above) / (above - 1);
        for (int i = 0; i < LANES; i++) {
            exposer->cells[x + i] += factors[i] * row[x + i];
            exposer->masses[x + i] += masses[i];
        }
    }
}

static void finish_row(const Exposer *exposer, Floats *pixels) {
    const Exposure *exposure = exposer->exposure;
    const int fineness = exposure->fineness;
    const Floats scale =
        (Floats){1 / 255.0F, 1 / 255.0F, 1 / 255.0F, 1} / (float)(fineness * fineness);
    for (int x = 0; x < exposer->width; x++) {
        Floats sum = {0};
        float mass = 0;
        for (int i = x * fineness; i < (x + 1) * fineness; i++) {
            sum += exposer->cells[i];
            mass += exposer->masses[i];
        }
        const int code = mass <= 0                   ? 0
                         : exposure->blur.first == 0 ? exposer->blurs[0]
                         : mass < BLUR_TABLE_SIZE    ? exposer->blurs[(int)mass]
                                                     : blur_code(&exposure->blur, mass);
        pixels[x] = exposure->is_linear
                        ? lanes_all((float)(mass * exposure->gain))
                        : (Floats)(((Ints)(sum * scale) & (Ints){-1, -1, -1, ~BLUR_MASK}) |
                                   (Ints){0, 0, 0, code});
    }
}

bool histogram_expose(const Histogram *histogram, const Exposure *exposure, Tile part,
                      const Target *target, Error *error) {
    const size_t across = (size_t)part.width * (size_t)exposure->fineness;
    Exposer exposer = {exposure,
                       part.width,
                       memory_alloc(across, sizeof(Floats), error),
                       memory_alloc(across, sizeof(float), error),
                       {0}};
    Floats *strip = memory_alloc((size_t)part.width * STRIP_ROWS, sizeof *strip, error);
    const bool ok = exposer.cells && exposer.masses && strip;
    for (int i = 0; i < (exposure->blur.first == 0 ? 1 : BLUR_TABLE_SIZE); i++)
        exposer.blurs[i] = blur_code(&exposure->blur, i);
    for (int y = 0; ok && y < part.height; y++) {
        memset(exposer.cells, 0, across * sizeof(Floats));
        memset(exposer.masses, 0, across * sizeof(float));
        for (int i = 0; i < exposure->fineness; i++) {
            const ptrdiff_t row = (part.row + y) * exposure->fineness + i;
            add_row(&exposer, histogram->cells + row * histogram->width +
                                  (ptrdiff_t)part.column * exposure->fineness);
        }
        const int within = y % STRIP_ROWS;
        finish_row(&exposer, strip + (ptrdiff_t)within * part.width);
        if (within == STRIP_ROWS - 1 || y == part.height - 1)
            target_upload_part(target, 0, y - within, part.width, within + 1, GL_RGBA, GL_FLOAT,
                               strip);
    }
    free(exposer.cells);
    free(exposer.masses);
    free(strip);
    return ok;
}
