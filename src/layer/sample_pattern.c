#include "layer/sample_pattern.h"

// With 21 instants, the first stride makes a Fibonacci lattice; the second keeps time from
// following either axis.
enum { DOWN_STRIDE = 13, SHUTTER_STRIDE = 4 };

static double lattice(int index, int stride, int count) {
    return remainder((double)index * stride / count, 1);
}

Point pattern_in_pixel(int index, int cells) {
    const int column = index % cells, row = index / cells % cells, round = index / (cells * cells);
    const int x = 2 * column + (row + round) % 2, y = 2 * row + (column + 1 + round / 2) % 2;
    return (Point){(x + 0.5) / (2 * cells) - 0.5, (y + 0.5) / (2 * cells) - 0.5};
}

double pattern_in_shutter(int index, int count) {
    return lattice(index, SHUTTER_STRIDE, count);
}

Point pattern_with_instant(int index, int count) {
    return (Point){lattice(index, 1, count), lattice(index, DOWN_STRIDE, count)};
}

int pattern_instants(Quality quality) {
    static const int counts[] = {
        [QUALITY_DRAFT] = 3, [QUALITY_NORMAL] = 9, [QUALITY_BEST] = PATTERN_INSTANTS_MAX};
    return counts[quality];
}
