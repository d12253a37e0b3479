// A chaos game's histogram in main memory. Samples fall anywhere, so its speed is that of the
// cache, and a pixel is kept small: 16 bytes for nine cells. One that fills is emptied into wider
// totals. All sums are whole numbers, so they do not depend on which thread adds what, or when.
#ifndef DENSITY_CHAOS_CPU_COUNTS_H
#define DENSITY_CHAOS_CPU_COUNTS_H

#include <pthread.h>
#include <stdint.h>

#include "density/exposure.h"
#include "flame/tone.h"

typedef struct {
    int width, height; // in pixels
    int supersample;
} CountsShape;

// The words of 64 bits that a pixel takes.
static inline int counts_pixel_words(int supersample) {
    return (7 + supersample * supersample + 7) / 8;
}

// Samples wait to be added until there are many, or while another thread is adding. The arrays have
// room for SAMPLES_SLACK more than their count, which hold any pixel.
enum { SAMPLE_CELL_BITS = 6, SAMPLES_SLACK = 64 };
_Static_assert(TONE_SUPERSAMPLE_MAX *TONE_SUPERSAMPLE_MAX <= 1 << SAMPLE_CELL_BITS,
               "a cell's number must fit");
typedef struct {
    uint32_t *places; // the first word of its pixel
    uint32_t *codes;  // the index of its colour, and in the lowest bits its cell
    uint64_t *colors; // from counts_color()
    int count;
} Samples;

// A sample, as it is added to the first word of a pixel: three sums of 16 bits, and a count of 8.
static inline uint64_t counts_color(const uint8_t rgb[3]) {
    return rgb[0] | (uint64_t)rgb[1] << 16 | (uint64_t)rgb[2] << 32 | (uint64_t)1 << 48;
}

// A few threads add to one in turn.
typedef struct {
    pthread_mutex_t lock;
    Histogram memory;
} CountsCopy;

enum { COUNTS_COPIES_MAX = 16 };

// Start from {0}.
typedef struct {
    CountsShape shape;
    size_t pixel_words, total_words;
    CountsCopy copies[COUNTS_COPIES_MAX];
    int copy_count;
    pthread_mutex_t totals_lock;
    Histogram slots;  // for each pixel, 1 more than the index of its totals; or 0
    uint64_t *totals; // red, green, blue, and a count for each cell
    size_t total_count, total_capacity;
} SampleCounts;

// Empties it, for so many threads to add to.
bool counts_reset(SampleCounts *counts, CountsShape shape, int threads, Error *error);

// Adds the samples and empties the list. Any of those threads may call this, with its own number.
// Unless it `must`, it does nothing while another has its copy.
bool counts_add(SampleCounts *counts, int thread, Samples *samples, bool must, Error *error);

RowReader counts_read;

void counts_release(SampleCounts *counts);

#endif
