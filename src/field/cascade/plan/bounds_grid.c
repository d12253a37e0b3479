#include "field/cascade/plan/bounds_grid.h"

#include "base/memory.h"

static const float UNBOUNDED = 1e9F;

static int floor_log2(int value) {
    return 31 - __builtin_clz((unsigned)value);
}

static BoundsPage *page_of(const BoundsGrid *grid, int group, int level) {
    return &grid->pages[grid->first_pages[group] + level];
}

static BoundsCell *table_of(const BoundsGrid *grid, const BoundsPage *page, int table) {
    return grid->cells + page->cells + (size_t)table * grid->side * grid->side;
}

bool bounds_grid_reset(BoundsGrid *grid, const Clipmap *clipmaps, int group_count, int side,
                       Error *error) {
    const BoundsCell unknown = {0, UNBOUNDED, UNBOUNDED};
    grid->clipmaps = clipmaps;
    grid->side = side;
    if (!memory_reserve(&grid->first_pages, &grid->group_capacity, (size_t)group_count, sizeof(int),
                        error))
        return false;
    size_t pages = 0, nodes = 0, cells = 0;
    for (int group = 0; group < group_count; group++) {
        grid->first_pages[group] = (int)pages;
        for (int level = 0; level <= clipmaps[group].levels; level++) {
            if (!memory_reserve(&grid->pages, &grid->page_capacity, pages + 1, sizeof(BoundsPage),
                                error))
                return false;
            grid->pages[pages++] = (BoundsPage){nodes, cells, unknown};
            nodes += (size_t)(side + 1) * (side + 1);
            cells += (size_t)floor_log2(side) * side * side;
        }
    }
    if (!memory_reserve(&grid->nodes, &grid->node_capacity, nodes, sizeof(float), error) ||
        !memory_reserve(&grid->cells, &grid->cell_capacity, cells, sizeof(BoundsCell), error))
        return false;
    for (size_t i = 0; i < nodes; i++)
        grid->nodes[i] = 0;
    for (size_t i = 0; i < cells; i++)
        grid->cells[i] = unknown;
    return true;
}

void bounds_grid_release(BoundsGrid *grid) {
    free(grid->pages);
    free(grid->first_pages);
    free(grid->nodes);
    free(grid->cells);
    *grid = (BoundsGrid){0};
}

void bounds_grid_set(BoundsGrid *grid, int group, int level, int column, int row, int span,
                     const float corners[4], float low, float high) {
    const BoundsPage *page = page_of(grid, group, level);
    float *nodes = grid->nodes + page->nodes + row * (grid->side + 1) + column;
    BoundsCell *cells = table_of(grid, page, 0) + row * grid->side + column;
    const float step = 1 / (float)span;
    for (int y = 0; y <= span; y++) {
        const float left = corners[0] + (corners[2] - corners[0]) * step * (float)y;
        const float right = corners[1] + (corners[3] - corners[1]) * step * (float)y;
        for (int x = 0; x <= span; x++) {
            nodes[y * (grid->side + 1) + x] = left + (right - left) * step * (float)x;
            if (x < span && y < span)
                cells[y * grid->side + x] = (BoundsCell){-low, high, high - low};
        }
    }
}

BoundsCell bounds_grid_join(const BoundsGrid *grid, const BoundsPage *page, int left, int top,
                            int right, int bottom) {
    const int width = right - left + 1, height = bottom - top + 1;
    const int shorter = width < height ? width : height, third = (width + height - shorter) / 3;
    int table = floor_log2(shorter > third ? shorter : third);
    const int tables = floor_log2(grid->side);
    table = table < tables ? table : tables - 1;
    const BoundsCell *cells = table_of(grid, page, table);
    const int step = 1 << table;
    const int last_column = right + 1 > step ? right + 1 - step : 0;
    const int last_row = bottom + 1 > step ? bottom + 1 - step : 0;
    BoundsCell all = cells[last_row * grid->side + last_column];
    for (int column = left; column < last_column; column += step)
        all = lanes_max(all, cells[last_row * grid->side + column]);
    for (int row = top; row < last_row; row += step) {
        all = lanes_max(all, cells[row * grid->side + last_column]);
        for (int column = left; column < last_column; column += step)
            all = lanes_max(all, cells[row * grid->side + column]);
    }
    return all;
}

static void build_tables(const BoundsGrid *grid, const BoundsPage *page) {
    const int side = grid->side;
    for (int table = 1; table < floor_log2(side); table++) {
        const BoundsCell *from = table_of(grid, page, table - 1);
        BoundsCell *to = table_of(grid, page, table);
        const int half = 1 << (table - 1), down = half * side;
        for (int row = 0; row + 2 * half <= side; row++)
            for (int at = row * side; at + 2 * half <= (row + 1) * side; at++)
                to[at] = lanes_max(lanes_max(from[at], from[at + half]),
                                   lanes_max(from[at + down], from[at + down + half]));
    }
}

static void fill_hole(const BoundsGrid *grid, const BoundsPage *page, const BoundsPage *inner) {
    const int hole = grid->side / 2, span = grid->side / hole;
    BoundsCell *cells = table_of(grid, page, 0) + (hole / 2) * (grid->side + 1);
    for (int row = 0; row < hole; row++)
        for (int column = 0; column < hole; column++)
            cells[row * grid->side + column] =
                bounds_grid_join(grid, inner, column * span, row * span, (column + 1) * span - 1,
                                 (row + 1) * span - 1);
}

static BoundsCell join_ring(const BoundsGrid *grid, const BoundsPage *page) {
    const int last = grid->side - 1, band = grid->side / 4 - 1;
    return lanes_max(lanes_max(bounds_grid_join(grid, page, 0, 0, last, band),
                               bounds_grid_join(grid, page, 0, last - band, last, last)),
                     lanes_max(bounds_grid_join(grid, page, 0, 0, band, last),
                               bounds_grid_join(grid, page, last - band, 0, last, last)));
}

void bounds_grid_commit(BoundsGrid *grid, int group, int level) {
    BoundsPage *pages = page_of(grid, group, 0);
    const int levels = grid->clipmaps[group].levels;
    for (int i = level; i <= levels; i++) {
        if (i > 0)
            fill_hole(grid, &pages[i], &pages[i - 1]);
        build_tables(grid, &pages[i]);
    }
    for (int i = level; i > 0; i--) {
        const BoundsCell ring = join_ring(grid, &pages[i]);
        pages[i].onward = i < levels ? lanes_max(ring, pages[i + 1].onward) : ring;
    }
}

// The cell that holds a coordinate, which runs from -1 to 1 across the page.
static int cell_at(double coordinate, int side) {
    return (int)lesser(greater((coordinate + 1) * 0.5 * side, 0), side - 1);
}

float bounds_grid_sample(const BoundsGrid *grid, int group, Point point) {
    const int level = clipmap_level(&grid->clipmaps[group], greater(fabs(point.x), fabs(point.y)));
    const BoundsPage *page = page_of(grid, group, level);
    const double shrink = power_of_two(-level), x = point.x * shrink, y = point.y * shrink;
    const int side = grid->side, column = cell_at(x, side), row = cell_at(y, side);
    const double right = (x + 1) * 0.5 * side - column, down = (y + 1) * 0.5 * side - row;
    const float *node = grid->nodes + page->nodes + row * (side + 1) + column;
    const double upper = node[0] + (node[1] - node[0]) * right;
    const double lower = node[side + 1] + (node[side + 2] - node[side + 1]) * right;
    return (float)(upper + (lower - upper) * down);
}

float bounds_grid_high(const BoundsGrid *grid, int group, Point point) {
    const int level = clipmap_level(&grid->clipmaps[group], greater(fabs(point.x), fabs(point.y)));
    const BoundsPage *page = page_of(grid, group, level);
    const double shrink = power_of_two(-level);
    const int column = cell_at(point.x * shrink, grid->side);
    const int row = cell_at(point.y * shrink, grid->side);
    return table_of(grid, page, 0)[row * grid->side + column][BOUND_HIGH];
}
