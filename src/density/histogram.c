#include "density/histogram.h"

#include <string.h>
#include <sys/mman.h>

static size_t bytes_of(int width, int height) {
    return (size_t)width * (size_t)height * sizeof(Floats);
}

bool histogram_reserve(Histogram *histogram, int width, int height, Error *error) {
    const size_t bytes = bytes_of(width, height);
    if (bytes > histogram->capacity) {
        histogram_release(histogram);
        void *cells = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (cells == MAP_FAILED)
            return error_failed(error, "out of memory for a histogram of %dx%d cells", width,
                                height);
        // Samples fall anywhere, and with small pages each would miss the table of them. This is
        // only advice.
        madvise(cells, bytes, MADV_HUGEPAGE);
        *histogram = (Histogram){cells, .capacity = bytes};
    }
    histogram->width = width;
    histogram->height = height;
    return true;
}

// New memory is empty already.
bool histogram_reset(Histogram *histogram, int width, int height, Error *error) {
    if (histogram->cells && bytes_of(width, height) <= histogram->capacity)
        memset(histogram->cells, 0, bytes_of(width, height));
    return histogram_reserve(histogram, width, height, error);
}

void histogram_release(Histogram *histogram) {
    if (histogram->cells)
        munmap(histogram->cells, histogram->capacity);
    *histogram = (Histogram){0};
}
