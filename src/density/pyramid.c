#include "density/pyramid.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

// Rows are sent to the GPU so many at a time, which keeps them in the cache.
enum { STRIP_ROWS = 16 };

// The rows that a pass works in: rings of the last few, one for a coarser level, and the strip.
enum { RING = 4, ROW_FIRST = 0, ROW_SECOND = RING, ROW_COARSER = 2 * RING, ROW_STRIP };

// What becomes of a pixel's light, by its code.
typedef struct {
    float passed, rest; // the share for the next level, and that times the variance still due
    float center, edge, corner; // the shares that stay at this one
} Shares;

static void fill_shares(Shares table[BLUR_MASK + 1], bool has_coarser) {
    for (int code = 0; code <= BLUR_MASK; code++) {
        const double variance = (double)(code * code) / (BLUR_STEPS * BLUR_STEPS);
        const double over =
            (variance - BLUR_OWN_VARIANCE) / (BLUR_HALVING_VARIANCE - BLUR_OWN_VARIANCE);
        const double passed = has_coarser ? MIN(MAX(over, 0), 1) : 0, kept = 1 - passed;
        const double side = MIN(variance, BLUR_OWN_VARIANCE) / 2, middle = 1 - 2 * side;
        table[code] =
            (Shares){(float)passed, (float)(passed * MAX(variance - BLUR_HALVING_VARIANCE, 0)),
                     (float)(kept * middle * middle), (float)(kept * middle * side),
                     (float)(kept * side * side)};
    }
}

static inline const Shares *shares_of(const Shares *table, const Floats *pixel) {
    return &table[((Ints)*pixel)[HISTOGRAM_MASS] & BLUR_MASK];
}

static Floats *row_of(const Histogram *level, int y) {
    return level->cells + (ptrdiff_t)MIN(MAX(y, 0), level->height - 1) * level->width;
}

static Floats *ring_row(const Pyramid *pyramid, int first, int y) {
    return row_of(&pyramid->rows, first + (y + RING) % RING);
}

// Halves a row with the weights 1, 3, 3 and 1. `rests` gets the light times the variance still due.
static void halve_row(const Shares *table, const Floats *row, int width, Floats *halved,
                      Floats *rests) {
    const Shares *first = shares_of(table, row);
    Floats light = 4 * first->passed * row[0], rest = 4 * first->rest * row[0];
    for (int x = 0; 2 * x < width; x++) {
        const Floats *near = &row[MIN(2 * x + 1, width - 1)],
                     *far = &row[MIN(2 * x + 2, width - 1)];
        const Shares *a = shares_of(table, near), *b = shares_of(table, far);
        const Floats lights[] = {a->passed * *near, b->passed * *far},
                     dues[] = {a->rest * *near, b->rest * *far};
        halved[x] = light + 3 * lights[0] + lights[1];
        rests[x] = rest + 3 * dues[0] + dues[1];
        light = lights[0] + 3 * lights[1];
        rest = dues[0] + 3 * dues[1];
    }
}

static void halve(const Pyramid *pyramid, const Shares *table, const Histogram *from,
                  const Histogram *to) {
    for (int y = 0, next = -1; y < to->height; y++) {
        for (; next <= 2 * y + 2; next++)
            halve_row(table, row_of(from, next), from->width, ring_row(pyramid, ROW_FIRST, next),
                      ring_row(pyramid, ROW_SECOND, next));
        const Floats *lights[RING], *rests[RING];
        for (int i = 0; i < RING; i++) {
            lights[i] = ring_row(pyramid, ROW_FIRST, 2 * y - 1 + i);
            rests[i] = ring_row(pyramid, ROW_SECOND, 2 * y - 1 + i);
        }
        Floats *row = row_of(to, y);
        for (int x = 0; x < to->width; x++) {
            const Floats light =
                (lights[0][x] + lights[3][x] + 3 * (lights[1][x] + lights[2][x])) / 64;
            const Floats rest = (rests[0][x] + rests[3][x] + 3 * (rests[1][x] + rests[2][x])) / 64;
            const Floats deviation = lanes_sqrt(rest / (4 * light + 1e-30F));
            const Ints code =
                lanes_to_ints(lanes_min(BLUR_STEPS * deviation + 0.5F, lanes_all(BLUR_MASK)));
            const Ints place = {0, 0, 0, BLUR_MASK};
            row[x] = (Floats)(((Ints)light & ~place) | (code & place));
        }
    }
}

// What a row gives to itself, and to each of the rows beside it.
static void spread_row(const Shares *table, const Floats *row, int width, Floats *own,
                       Floats *beside) {
    const Shares *shares = shares_of(table, row);
    Floats edge = shares->edge * row[0], corner = shares->corner * row[0];
    Floats own_so_far = edge + shares->center * row[0], beside_so_far = corner + edge;
    for (int x = 0; x < width; x++) {
        const Floats *next = &row[MIN(x + 1, width - 1)];
        shares = shares_of(table, next);
        const Floats next_edge = shares->edge * *next, next_corner = shares->corner * *next;
        own[x] = own_so_far + next_edge;
        beside[x] = beside_so_far + next_corner;
        own_so_far = edge + shares->center * *next;
        beside_so_far = corner + next_edge;
        edge = next_edge;
        corner = next_corner;
    }
}

// Adds row `y` of a coarser level, doubled by linear interpolation.
static void add_doubled(const Pyramid *pyramid, const Histogram *coarser, int y, Floats *row,
                        int width) {
    const Floats *near = row_of(coarser, y / 2), *far = row_of(coarser, y / 2 + (y % 2 ? 1 : -1));
    Floats *mixed = row_of(&pyramid->rows, ROW_COARSER) + 1;
    for (int x = 0; x < coarser->width; x++)
        mixed[x] = (3 * near[x] + far[x]) / 16;
    mixed[-1] = mixed[0];
    mixed[coarser->width] = mixed[coarser->width - 1];
    for (int x = 0; x < width; x++)
        row[x] += 3 * mixed[x / 2] + mixed[x / 2 + 2 * (x % 2) - 1];
}

// The result replaces the level, or with a target goes there. `coarser` may be NULL.
static void spread(const Pyramid *pyramid, const Histogram *level, const Histogram *coarser,
                   const Target *target) {
    Shares table[BLUR_MASK + 1];
    fill_shares(table, coarser);
    const int width = level->width;
    Floats *strip = row_of(&pyramid->rows, ROW_STRIP);
    for (int y = 0, next = -1; y < level->height; y++) {
        for (; next <= y + 1; next++)
            spread_row(table, row_of(level, next), width, ring_row(pyramid, ROW_FIRST, next),
                       ring_row(pyramid, ROW_SECOND, next));
        const Floats *own = ring_row(pyramid, ROW_FIRST, y),
                     *above = ring_row(pyramid, ROW_SECOND, y - 1),
                     *below = ring_row(pyramid, ROW_SECOND, y + 1);
        const int within = y % STRIP_ROWS;
        Floats *row = target ? strip + (ptrdiff_t)within * width : row_of(level, y);
        for (int x = 0; x < width; x++)
            row[x] = own[x] + above[x] + below[x];
        if (coarser)
            add_doubled(pyramid, coarser, y, row, width);
        if (target && (within == STRIP_ROWS - 1 || y == level->height - 1))
            target_upload_part(target, 0, y - within, width, within + 1, GL_RGBA, GL_FLOAT, strip);
    }
}

bool pyramid_blur(Pyramid *pyramid, int halvings, const Target *target, Error *error) {
    Histogram *levels = pyramid->levels;
    if (halvings < 0) {
        target_upload(target, GL_RGBA, GL_FLOAT, levels->cells);
        return true;
    }
    if (!histogram_reserve(&pyramid->rows, levels->width + 2, ROW_STRIP + STRIP_ROWS, error))
        return false;
    Shares table[BLUR_MASK + 1];
    fill_shares(table, true);
    for (int i = 0; i < halvings; i++) {
        if (!histogram_reserve(&levels[i + 1], (levels[i].width + 1) / 2,
                               (levels[i].height + 1) / 2, error))
            return false;
        halve(pyramid, table, &levels[i], &levels[i + 1]);
    }
    for (int i = halvings; i >= 0; i--)
        spread(pyramid, &levels[i], i < halvings ? &levels[i + 1] : NULL, i == 0 ? target : NULL);
    return true;
}

void pyramid_release(Pyramid *pyramid) {
    for (int i = 0; i <= BLUR_HALVINGS_MAX; i++)
        histogram_release(&pyramid->levels[i]);
    histogram_release(&pyramid->rows);
}
