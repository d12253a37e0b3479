#include "field/near_identity/table.h"

#include <stdint.h>
#include <string.h>

#include "base/memory.h"
#include "field/near_identity/copy_search.h"
#include "field/rows.h"

static const double LEVEL_STEP = M_LN2 / 2;

// Returns how many layers there are, and gives the ends of those that fit.
static int find_layers(const Orbit *orbit, int ends[TABLE_LAYERS_MAX]) {
    int count = 0;
    for (int first = 0, end = 0; first < orbit->count; first = end, count++) {
        const OrbitPiece *head = &orbit->pieces[first];
        while (end < orbit->count &&
               head->place.x - orbit->pieces[end].place.x <= LAYER_SPREAD * head->radius)
            end++;
        if (count < TABLE_LAYERS_MAX)
            ends[count] = end;
    }
    return count;
}

bool cell_table_fits(const Orbit *orbit) {
    int ends[TABLE_LAYERS_MAX];
    return find_layers(orbit, ends) <= TABLE_LAYERS_MAX;
}

// The filter leaves next to nothing of a pattern that repeats within its own scale.
static int texels_along(double length, double footprint) {
    return length <= TABLE_FLAT * footprint
               ? 1
               : (int)fmin(ceil(TABLE_SUPERSAMPLE * length / footprint), TABLE_TEXELS_MAX + 1);
}

static TableLevel level_at(const Lattice *lattice, double log_footprint, size_t start) {
    return (TableLevel){texels_along(lattice->lengths[0], exp(log_footprint)),
                        texels_along(lattice->lengths[1], exp(log_footprint)), start};
}

static size_t level_size(TableLevel level) {
    return (size_t)level.width * (size_t)level.height;
}

static size_t plane_size(TableLevel level) {
    return (size_t)(level.width + 1) * (size_t)(level.height + 1);
}

// The levels stand at fixed footprints, so that tiles and frames filter alike.
static void lay_out(CellTable *table, const Lattice *lattice, double finest) {
    table->log_finest = LEVEL_STEP * floor(log(finest) / LEVEL_STEP);
    while (level_size(level_at(lattice, table->log_finest, 0)) * (size_t)table->layer_count >
           TABLE_TEXELS_MAX)
        table->log_finest += LEVEL_STEP;
    table->level_count = 0;
    table->layer_size = 0;
    for (size_t size = 0; size != 1;) {
        const double log_footprint = table->log_finest + LEVEL_STEP * table->level_count;
        const TableLevel level = level_at(lattice, log_footprint, table->layer_size);
        table->log_flat = log_footprint;
        table->levels[table->level_count++] = level;
        size = level_size(level);
        table->layer_size += TABLE_KNOTS * plane_size(level);
    }
}

typedef struct {
    const CellTable *table;
    const Orbit *orbit;
    TableLevel grid; // of the sampled texels
    int side;        // samples along each side of one
    float knots[TABLE_KNOTS];
} TableSampling;

// Two numbers from 0 to 1. A regular grid of samples would beat against the pieces within a piece.
static Point jitter(uint64_t index) {
    uint64_t bits = (index + 1) * 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return (Point){(double)(uint32_t)(bits >> 32) * 0x1p-32, (double)(uint32_t)bits * 0x1p-32};
}

static void add_sample(TableTexel *restrict texel, const float *restrict knots, float excess,
                       float weight) {
    for (int k = 0; k < TABLE_KNOTS; k++) {
        const float under = knots[k] - excess, shortfall = under > 0 ? under : 0;
        texel->values[k] += weight * shortfall;
        texel->values[TABLE_KNOTS + k] += weight * shortfall * shortfall;
    }
}

static bool sample_row(const void *context, int row, Error *error) {
    const TableSampling *sampling = context;
    const CellTable *table = sampling->table;
    const Orbit *orbit = sampling->orbit;
    const int side = sampling->side, across = side * sampling->grid.width;
    const Point scale = {1.0 / across, 1.0 / (side * sampling->grid.height)};
    const float weight = 1 / (float)(side * side);
    CopySearch search = copy_search_start(orbit, table->low + table->range, (long)across * side);
    for (int y = row * side; y < (row + 1) * side; y++) {
        for (int x = 0; x < across; x++) {
            const Point within = jitter((uint64_t)y << 32 | (uint64_t)x);
            const Point place = lattice_place(
                &orbit->lattice, (Point){(x + within.x) * scale.x, (y + within.y) * scale.y});
            double excess = orbit_excess(orbit, place);
            TableTexel *texel = &table->sampled[row * sampling->grid.width + x / side];
            for (int layer = 0, i = 0; layer < table->layer_count; layer++) {
                for (; i < table->layer_ends[layer]; i++)
                    excess = copy_search_excess(&search, &orbit->pieces[i], place, excess);
                add_sample(texel + (size_t)layer * level_size(sampling->grid), sampling->knots,
                           (float)excess, weight);
            }
        }
    }
    return copy_search_check(&search, error);
}

// Texels in rows that wrap around; or, with the strides exchanged, in columns.
typedef struct {
    TableTexel *texels;
    int length, stride, line_stride;
} TableLines;

static void add_texel(TableTexel *restrict sum, const TableTexel *restrict texel, float weight) {
    for (int k = 0; k < 2 * TABLE_KNOTS; k++)
        sum->values[k] += weight * texel->values[k];
}

// Catmull and Rom's cubic. It keeps about as much of what pixels can show as their own square
// would, and far less of what they cannot, which a lattice would turn into moire.
static double kernel(double x) {
    x = fabs(x);
    return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
}

// `scale` is the kernel's unit, as a share of a line.
static void filter_lines(TableLines to, TableLines from, int count, double scale) {
    const double unit = greater(scale * from.length, 1);
    for (int i = 0; i < to.length; i++) {
        const double middle = (double)i * from.length / to.length - 0.5;
        const bool is_flat = to.length == 1;
        const int first = is_flat ? 0 : (int)ceil(middle - 2 * unit);
        const int last = is_flat ? from.length - 1 : (int)floor(middle + 2 * unit);
        double total = 0;
        for (int k = first; k <= last; k++)
            total += is_flat ? 1 : kernel((k - middle) / unit);
        TableTexel *sums = to.texels + i * to.stride;
        for (int line = 0; line < count; line++)
            sums[line * to.line_stride] = (TableTexel){{0}};
        for (int k = first; k <= last; k++) {
            const float weight = (float)((is_flat ? 1 : kernel((k - middle) / unit)) / total);
            const int wrapped = (k % from.length + from.length) % from.length;
            for (int line = 0; line < count; line++)
                add_texel(&sums[line * to.line_stride],
                          &from.texels[wrapped * from.stride + line * from.line_stride], weight);
        }
    }
}

static void store_level(TableEntry *entries, TableLevel level, const TableTexel *texels) {
    for (int y = 0; y <= level.height; y++) {
        for (int x = 0; x <= level.width; x++, entries++) {
            const int row = y < level.height ? y : 0, column = x < level.width ? x : 0;
            const float *sums = texels[row * level.width + column].values;
            for (int k = 0; k < TABLE_KNOTS; k++)
                entries[(size_t)k * plane_size(level)] =
                    (TableEntry){sums[k], sums[TABLE_KNOTS + k] - sums[k] * sums[k]};
        }
    }
}

// Halves the sampled texels along each side on which they are far finer than a level needs.
static TableLevel coarsen(TableTexel *texels, TableLevel grid, TableLevel level) {
    const int across = grid.width % 2 == 0 && grid.width >= 3 * level.width ? 2 : 1;
    const int down = grid.height % 2 == 0 && grid.height >= 3 * level.height ? 2 : 1;
    const TableLevel coarse = {grid.width / across, grid.height / down, 0};
    for (int y = 0; y < coarse.height && across * down > 1; y++) {
        for (int x = 0; x < coarse.width; x++) {
            const TableTexel *corner = &texels[y * down * grid.width + x * across];
            TableTexel sum = {{0}};
            for (int i = 0; i < across * down; i++)
                add_texel(&sum, &corner[i / across * grid.width + i % across],
                          1 / (float)(across * down));
            texels[y * coarse.width + x] = sum;
        }
    }
    return coarse;
}

static void make_levels(CellTable *table, const TableSampling *sampling, int layer) {
    const double *lengths = sampling->orbit->lattice.lengths;
    TableLevel grid = sampling->grid;
    TableTexel *from = table->sampled + (size_t)layer * level_size(grid);
    TableTexel *narrow = table->scratch, *done = narrow + level_size(grid);
    for (int index = 0; index < table->level_count; index++) {
        const TableLevel level = table->levels[index];
        const double scale = TABLE_FILTER * exp(table->log_finest + LEVEL_STEP * index);
        grid = coarsen(from, grid, level);
        filter_lines((TableLines){narrow, level.height, grid.width, 1},
                     (TableLines){from, grid.height, grid.width, 1}, grid.width,
                     scale / lengths[1]);
        filter_lines((TableLines){done, level.width, 1, level.width},
                     (TableLines){narrow, grid.width, 1, grid.width}, level.height,
                     scale / lengths[0]);
        store_level(table->entries + (size_t)layer * table->layer_size + level.start, level, done);
    }
}

// Up, to a number that can be halved a few times.
static int round_side(int side) {
    const int unit = side < 8 ? 1 : 1 << (ilogb(side) - 3);
    return (side + unit - 1) / unit * unit;
}

bool cell_table_make(CellTable *table, const Orbit *orbit, double finest, Error *error) {
    table->layer_count = find_layers(orbit, table->layer_ends);
    if (table->layer_count == 0)
        return true;
    lay_out(table, &orbit->lattice, finest);
    table->low = log(fmax(1 - orbit->offset, 1e-9));
    table->range = fmax(orbit->ceiling + log(orbit->outer) - table->low, 1e-3);
    table->knot_scale = pow(TABLE_KNOTS - 1, 2) / table->range;

    // Threads share the samples by rows, so there must be several even in a flat table.
    enum { ROWS_MIN = 16 };
    TableSampling sampling = {table, orbit, .grid = table->levels[0]};
    sampling.grid.height = round_side((int)fmax(sampling.grid.height, ROWS_MIN));
    sampling.grid.width = round_side(sampling.grid.width);
    const size_t size = level_size(sampling.grid), layers = (size_t)table->layer_count;
    sampling.side = (int)fmax(TABLE_TEXEL_SAMPLES, ceil(sqrt(TABLE_SAMPLES_MIN / (double)size)));
    for (int k = 0; k < TABLE_KNOTS; k++)
        sampling.knots[k] = (float)(table->low + k * k / table->knot_scale);
    if (!memory_reserve(&table->entries, &table->capacity, layers * table->layer_size,
                        sizeof(TableEntry), error) ||
        !memory_reserve(&table->sampled, &table->sampled_capacity, layers * size,
                        sizeof(TableTexel), error) ||
        !memory_reserve(&table->scratch, &table->scratch_capacity, 2 * size, sizeof(TableTexel),
                        error))
        return false;
    memset(table->sampled, 0, layers * size * sizeof(TableTexel));
    if (!rows_run(sample_row, &sampling, sampling.grid.height, error))
        return false;
    for (int layer = 0; layer < table->layer_count; layer++)
        make_levels(table, &sampling, layer);
    return true;
}

void cell_table_release(CellTable *table) {
    free(table->entries);
    free(table->sampled);
    free(table->scratch);
    *table = (CellTable){0};
}

// Two neighbours in a row are interpolated together, as one vector, between rows and knots.
static inline TableEntry read_level(const TableEntry *entries, TableLevel level, int knot,
                                    float rise, Point within) {
    const float x = (float)within.x * (float)level.width, y = (float)within.y * (float)level.height;
    const int column = (int)x < level.width ? (int)x : level.width - 1;
    const int row = (int)y < level.height ? (int)y : level.height - 1;
    const float across = x - (float)column, down = y - (float)row;
    const size_t stride = (size_t)level.width + 1, plane = plane_size(level);
    entries += level.start + (size_t)knot * plane + (size_t)row * stride + (size_t)column;
    float pairs[4][4], pair[4];
    memcpy(pairs[0], entries, sizeof pair);
    memcpy(pairs[1], entries + stride, sizeof pair);
    memcpy(pairs[2], entries + plane, sizeof pair);
    memcpy(pairs[3], entries + plane + stride, sizeof pair);
    for (int k = 0; k < 4; k++) {
        const float lower = pairs[0][k] + down * (pairs[1][k] - pairs[0][k]);
        const float higher = pairs[2][k] + down * (pairs[3][k] - pairs[2][k]);
        pair[k] = lower + rise * (higher - lower);
    }
    return (TableEntry){pair[0] + across * (pair[2] - pair[0]),
                        pair[1] + across * (pair[3] - pair[1])};
}

Moments cell_table_shortfall(const CellTable *table, int layer, Point cell, double log_footprint,
                             double ceiling) {
    const float height = (float)((ceiling - table->low) * table->knot_scale);
    if (height <= 0)
        return (Moments){0, 0};
    const int root = (int)sqrtf(height), knot = root < TABLE_KNOTS - 2 ? root : TABLE_KNOTS - 2;
    const float rise = (height - (float)(knot * knot)) / (float)(2 * knot + 1);
    const TableEntry *entries = table->entries + (size_t)layer * table->layer_size;
    const int last = table->level_count - 1;
    const double level = lesser((log_footprint - table->log_finest) * (1 / LEVEL_STEP), last);
    const int fine = (int)level;
    const Point within = {cell.x - whole_below(cell.x), cell.y - whole_below(cell.y)};
    TableEntry read[2];
    for (int i = 0; i < 2; i++)
        read[i] =
            read_level(entries, table->levels[fine < last ? fine + i : last], knot, rise, within);
    return (Moments){greater(lerp(read[0].mean, read[1].mean, level - fine), 0),
                     greater(lerp(read[0].variance, read[1].variance, level - fine), 0)};
}
