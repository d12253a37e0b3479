// Not libavfilter's palette filters: merely loading that library slows the start of every command.
#include "video/codecs/quantizer.h"

#include <math.h>

#include "base/memory.h"

enum { COLOURS = 255, TRANSPARENT = 255 };

// Colours are counted, and their dithers cached, by this many bits of each channel. A bit more is
// more exact, for eight times the memory.
enum { CELL_BITS = 6, MIX_BITS = 7, CELLS = 1 << 3 * CELL_BITS, FINE_CELLS = 1 << 3 * MIX_BITS };

// Each round of k-means improves the palette, and costs a search for every cell in use.
enum { ROUNDS = 6 };

// What a dither's variance costs against the error that it removes: more is flatter, with banding.
static const double GRAIN_COST = 0.05;

// The pixels in one cell of the colour cube, or in one cluster of cells.
typedef struct {
    double weight, sum[3];
    int cluster;
} ColorCell;

// The two palette entries to dither between, and how much of the second to use, out of 64.
typedef struct {
    uint8_t first, second, share, known;
} DitherMix;

struct Quantizer {
    bool alpha;
    ColorCell
        cells[CELLS]; // once the palette is settled: only those in use, with `sum` as their mean
    int cell_count;
    double palette[COLOURS][3];
    int colour_count; // 0 until settled
    DitherMix mixes[FINE_CELLS];
};

Quantizer *quantizer_create(bool alpha, Error *error) {
    Quantizer *quantizer = memory_alloc(1, sizeof *quantizer, error);
    if (quantizer)
        quantizer->alpha = alpha;
    return quantizer;
}

void quantizer_destroy(Quantizer *quantizer) {
    free(quantizer);
}

static int cell_of(const uint8_t *pixel, int bits) {
    const int drop = 8 - bits;
    return (pixel[0] >> drop) << 2 * bits | (pixel[1] >> drop) << bits | pixel[2] >> drop;
}

void quantizer_count(Quantizer *quantizer, const Image *image) {
    for (int y = 0; y < image->height; y++) {
        const uint8_t *pixel = image->planes[0] + (ptrdiff_t)y * image->strides[0];
        for (int x = 0; x < image->width; x++, pixel += 4) {
            if (quantizer->alpha && pixel[3] < 128)
                continue;
            ColorCell *cell = &quantizer->cells[cell_of(pixel, CELL_BITS)];
            cell->weight++;
            for (int c = 0; c < 3; c++)
                cell->sum[c] += pixel[c];
        }
    }
}

static double distance_squared(const double a[3], const double b[3]) {
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
           (a[2] - b[2]) * (a[2] - b[2]);
}

static int nearest(const Quantizer *quantizer, const double colour[3]) {
    int best = 0;
    double least = INFINITY;
    for (int i = 0; i < quantizer->colour_count; i++) {
        const double distance = distance_squared(colour, quantizer->palette[i]);
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return best;
}

// Damping the counts keeps a wide background from starving the thin, bright detail of colours.
static void gather_cells(Quantizer *quantizer) {
    for (int i = 0; i < CELLS; i++) {
        const ColorCell cell = quantizer->cells[i];
        if (cell.weight > 0)
            quantizer->cells[quantizer->cell_count++] =
                (ColorCell){.weight = sqrt(cell.weight * sqrt(cell.weight)),
                            .sum = {cell.sum[0] / cell.weight, cell.sum[1] / cell.weight,
                                    cell.sum[2] / cell.weight}};
    }
}

// Each new colour goes to the cell that is worst served so far.
static void seed_palette(Quantizer *quantizer) {
    int worst = 0;
    while (quantizer->colour_count < COLOURS && worst >= 0) {
        const int added = quantizer->colour_count++;
        for (int c = 0; c < 3; c++)
            quantizer->palette[added][c] = quantizer->cells[worst].sum[c];
        double greatest = 0;
        worst = -1;
        for (int i = 0; i < quantizer->cell_count; i++) {
            ColorCell *cell = &quantizer->cells[i];
            const double before = distance_squared(cell->sum, quantizer->palette[cell->cluster]);
            const double after = distance_squared(cell->sum, quantizer->palette[added]);
            if (after < before)
                cell->cluster = added;
            const double cost = cell->weight * (after < before ? after : before);
            if (cost > greatest) {
                greatest = cost;
                worst = i;
            }
        }
    }
}

// One round of k-means: each colour moves to the mean of the cells nearest to it.
static void refine_palette(Quantizer *quantizer) {
    ColorCell clusters[COLOURS] = {0};
    for (int i = 0; i < quantizer->cell_count; i++) {
        const ColorCell *cell = &quantizer->cells[i];
        ColorCell *cluster = &clusters[nearest(quantizer, cell->sum)];
        cluster->weight += cell->weight;
        for (int c = 0; c < 3; c++)
            cluster->sum[c] += cell->weight * cell->sum[c];
    }
    for (int i = 0; i < quantizer->colour_count; i++)
        for (int c = 0; c < 3 && clusters[i].weight > 0; c++)
            quantizer->palette[i][c] = round(clusters[i].sum[c] / clusters[i].weight);
}

// The partner is the entry whose blend with the nearest comes closest, less a charge for grain.
static DitherMix find_mix(const Quantizer *quantizer, const uint8_t *pixel) {
    const double colour[3] = {(pixel[0] & ~1) + 0.5, (pixel[1] & ~1) + 0.5, (pixel[2] & ~1) + 0.5};
    const int first = nearest(quantizer, colour);
    const double *from = quantizer->palette[first];
    DitherMix mix = {(uint8_t)first, (uint8_t)first, 0, true};
    const double miss = distance_squared(colour, from);
    double greatest = 0;
    // Within the cell's own width of an entry, a flat colour is better left flat.
    for (int i = 0; i < quantizer->colour_count && miss > 1; i++) {
        const double *to = quantizer->palette[i];
        const double span = distance_squared(from, to);
        const double along = (miss + span - distance_squared(colour, to)) / 2;
        if (along <= 0)
            continue;
        const double share = along / span;
        const double gain = share * along - GRAIN_COST * share * (1 - share) * span;
        if (gain > greatest) {
            greatest = gain;
            mix.second = (uint8_t)i;
            mix.share = (uint8_t)lround(64 * share);
        }
    }
    return mix;
}

// An ordered dither stays still from frame to frame, where error diffusion would crawl.
static int bayer_threshold(int x, int y) {
    int threshold = 0;
    for (int bit = 0; bit < 3; bit++)
        threshold = threshold << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return threshold;
}

static void write_palette(const Quantizer *quantizer, uint32_t *entries) {
    for (int i = 0; i < COLOURS; i++) {
        const double *colour = quantizer->palette[i];
        entries[i] =
            0xFF000000 | (uint32_t)colour[0] << 16 | (uint32_t)colour[1] << 8 | (uint32_t)colour[2];
    }
    // Even in an opaque film, it lets the encoder skip pixels that have not changed.
    entries[TRANSPARENT] = 0;
}

void quantizer_apply(Quantizer *quantizer, const Image *image, AVFrame *frame) {
    if (quantizer->colour_count == 0) {
        gather_cells(quantizer);
        seed_palette(quantizer);
        for (int i = 0; i < ROUNDS; i++)
            refine_palette(quantizer);
    }
    write_palette(quantizer, (void *)frame->data[1]);
    for (int y = 0; y < image->height; y++) {
        const uint8_t *pixel = image->planes[0] + (ptrdiff_t)y * image->strides[0];
        uint8_t *indices = frame->data[0] + (ptrdiff_t)y * frame->linesize[0];
        for (int x = 0; x < image->width; x++, pixel += 4) {
            DitherMix *mix = &quantizer->mixes[cell_of(pixel, MIX_BITS)];
            if (!mix->known)
                *mix = find_mix(quantizer, pixel);
            indices[x] = quantizer->alpha && pixel[3] < 128   ? TRANSPARENT
                         : bayer_threshold(x, y) < mix->share ? mix->second
                                                              : mix->first;
        }
    }
}
