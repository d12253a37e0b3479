// The chaos game's small counts against plain sums.
#include "support/check.h"

#include <stdlib.h>

#include "base/random.h"
#include "density/chaos/cpu/counts.h"

enum { WIDTH = 12, HEIGHT = 3, PIXELS = WIDTH * HEIGHT, BATCH = 1001, BATCHES = 300 };

typedef struct {
    double sums[PIXELS][4], cells[PIXELS][1 << SAMPLE_CELL_BITS];
} PlainCounts;

static void fill(SampleCounts *counts, int threads, PlainCounts *plain) {
    static const uint8_t colors[2][3] = {{255, 255, 255}, {7, 0, 130}};
    const int supersample = counts->shape.supersample;
    uint32_t places[BATCH + SAMPLES_SLACK] = {0}, codes[BATCH + SAMPLES_SLACK] = {0};
    uint64_t words[] = {counts_color(colors[0]), counts_color(colors[1])}, random = 1;
    for (int batch = 0; batch < BATCHES; batch++) {
        for (int i = 0; i < BATCH; i++) {
            // Some pixels fill at once, and others never.
            const int pixel = (int)(PIXELS * pow(random_share(&random), 20));
            const uint32_t cell =
                pixel ? random_bits(&random) % (uint32_t)(supersample * supersample) : 0;
            const uint32_t color = pixel ? random_bits(&random) % 2 : 0;
            places[i] = (uint32_t)(pixel * counts_pixel_words(supersample));
            codes[i] = color << SAMPLE_CELL_BITS | cell;
            plain->cells[pixel][cell]++;
            for (int k = 0; k < 4; k++)
                plain->sums[pixel][k] += k < 3 ? colors[color][k] : 1;
        }
        Error error;
        assert_ok(counts_add(counts, batch % threads, &(Samples){places, codes, words, BATCH}, true,
                             &error),
                  error);
    }
}

static void compare(const SampleCounts *counts, const PlainCounts *plain) {
    const int supersample = counts->shape.supersample;
    Floats sums[WIDTH];
    float masses[WIDTH << SAMPLE_CELL_BITS];
    for (int y = 0; y < HEIGHT; y++) {
        counts_read(counts, &(PixelRow){0, y, WIDTH, supersample, sums, masses});
        for (int x = 0; x < WIDTH; x++) {
            for (int k = 0; k < 4; k++)
                assert_near(sums[x][k], (float)plain->sums[y * WIDTH + x][k], 0);
            for (int cell = 0; cell < supersample * supersample; cell++)
                assert_near(masses[cell * WIDTH + x], plain->cells[y * WIDTH + x][cell], 0);
        }
    }
}

static void no_sample_is_lost_for_any_count_of_cells_or_threads(void **state) {
    (void)state;
    SampleCounts counts = {0};
    for (int supersample = 1; supersample <= TONE_SUPERSAMPLE_MAX; supersample++) {
        const int threads = supersample % 2 ? 1 : 5 * supersample;
        PlainCounts *plain = calloc(1, sizeof *plain);
        Error error;
        assert_non_null(plain);
        assert_ok(counts_reset(&counts, (CountsShape){WIDTH, HEIGHT, supersample}, threads, &error),
                  error);
        fill(&counts, threads, plain);
        compare(&counts, plain);
        free(plain);
    }
    counts_release(&counts);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_sample_is_lost_for_any_count_of_cells_or_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
