#include "field/cascade/guide.h"

#include <stdlib.h>

#include "base/memory.h"

static const float UNBOUNDED = 1e9F;

// The lower bound is kept negated, so that joining two cells is one vector maximum.
typedef struct GuideCell {
    _Alignas(16) float most[4];
} GuideCell;

enum { MINUS_LOW, HIGH, STEEP };

// A page's cells are followed by tables of the same shape. Entry (column, row) of table k joins the
// square of 2^k cells that starts there, so a few entries answer for any box.
struct GuidePage {
    size_t nodes, cells; // where its own begin
    GuideCell onward;    // joins this page's ring and all those outside it
};

static GuideCell join(GuideCell a, GuideCell b) {
    for (int i = 0; i < 4; i++)
        a.most[i] = a.most[i] > b.most[i] ? a.most[i] : b.most[i];
    return a;
}

static int floor_log2(int value) {
    return 31 - __builtin_clz((unsigned)value);
}

static GuidePage *page_of(const Guide *guide, int group, int level) {
    return &guide->pages[guide->first_pages[group] + level];
}

static GuideCell *table_of(const Guide *guide, const GuidePage *page, int table) {
    return guide->cells + page->cells + (size_t)table * guide->side * guide->side;
}

bool guide_reset(Guide *guide, const Nest *nests, int group_count, int side, Error *error) {
    const GuideCell unknown = {{0, UNBOUNDED, UNBOUNDED}};
    guide->nests = nests;
    guide->side = side;
    if (!memory_reserve(&guide->first_pages, &guide->group_capacity, (size_t)group_count,
                        sizeof(int), error))
        return false;
    size_t pages = 0, nodes = 0, cells = 0;
    for (int group = 0; group < group_count; group++) {
        guide->first_pages[group] = (int)pages;
        for (int level = 0; level <= nests[group].levels; level++) {
            if (!memory_reserve(&guide->pages, &guide->page_capacity, pages + 1, sizeof(GuidePage),
                                error))
                return false;
            guide->pages[pages++] = (GuidePage){nodes, cells, unknown};
            nodes += (size_t)(side + 1) * (side + 1);
            cells += (size_t)floor_log2(side) * side * side;
        }
    }
    if (!memory_reserve(&guide->nodes, &guide->node_capacity, nodes, sizeof(float), error) ||
        !memory_reserve(&guide->cells, &guide->cell_capacity, cells, sizeof(GuideCell), error))
        return false;
    for (size_t i = 0; i < nodes; i++)
        guide->nodes[i] = 0;
    for (size_t i = 0; i < cells; i++)
        guide->cells[i] = unknown;
    return true;
}

void guide_release(Guide *guide) {
    free(guide->pages);
    free(guide->first_pages);
    free(guide->nodes);
    free(guide->cells);
    *guide = (Guide){0};
}

void guide_set(Guide *guide, int group, int level, int column, int row, int span,
               const float corners[4], float low, float high) {
    const GuidePage *page = page_of(guide, group, level);
    float *nodes = guide->nodes + page->nodes + row * (guide->side + 1) + column;
    GuideCell *cells = table_of(guide, page, 0) + row * guide->side + column;
    const float step = 1 / (float)span;
    for (int y = 0; y <= span; y++) {
        const float left = corners[0] + (corners[2] - corners[0]) * step * (float)y;
        const float right = corners[1] + (corners[3] - corners[1]) * step * (float)y;
        for (int x = 0; x <= span; x++) {
            nodes[y * (guide->side + 1) + x] = left + (right - left) * step * (float)x;
            if (x < span && y < span)
                cells[y * guide->side + x] = (GuideCell){{-low, high, high - low}};
        }
    }
}

// Joins the cells from (left, top) to (right, bottom), both ends included.
static GuideCell join_cells(const Guide *guide, const GuidePage *page, int left, int top, int right,
                            int bottom) {
    const int width = right - left + 1, height = bottom - top + 1;
    const int shorter = width < height ? width : height, third = (width + height - shorter) / 3;
    int table = floor_log2(shorter > third ? shorter : third);
    const int tables = floor_log2(guide->side);
    table = table < tables ? table : tables - 1;
    const GuideCell *cells = table_of(guide, page, table);
    const int step = 1 << table;
    const int last_column = right + 1 > step ? right + 1 - step : 0;
    const int last_row = bottom + 1 > step ? bottom + 1 - step : 0;
    GuideCell all = cells[last_row * guide->side + last_column];
    for (int column = left; column < last_column; column += step)
        all = join(all, cells[last_row * guide->side + column]);
    for (int row = top; row < last_row; row += step) {
        all = join(all, cells[row * guide->side + last_column]);
        for (int column = left; column < last_column; column += step)
            all = join(all, cells[row * guide->side + column]);
    }
    return all;
}

static void build_tables(const Guide *guide, const GuidePage *page) {
    const int side = guide->side;
    for (int table = 1; table < floor_log2(side); table++) {
        const GuideCell *from = table_of(guide, page, table - 1);
        GuideCell *to = table_of(guide, page, table);
        const int half = 1 << (table - 1), down = half * side;
        for (int row = 0; row + 2 * half <= side; row++)
            for (int at = row * side; at + 2 * half <= (row + 1) * side; at++)
                to[at] = join(join(from[at], from[at + half]),
                              join(from[at + down], from[at + down + half]));
    }
}

static void fill_hole(const Guide *guide, const GuidePage *page, const GuidePage *inner) {
    const int hole = guide->side / 2, span = guide->side / hole;
    GuideCell *cells = table_of(guide, page, 0) + (hole / 2) * (guide->side + 1);
    for (int row = 0; row < hole; row++)
        for (int column = 0; column < hole; column++)
            cells[row * guide->side + column] =
                join_cells(guide, inner, column * span, row * span, (column + 1) * span - 1,
                           (row + 1) * span - 1);
}

static GuideCell join_ring(const Guide *guide, const GuidePage *page) {
    const int last = guide->side - 1, band = guide->side / 4 - 1;
    return join(join(join_cells(guide, page, 0, 0, last, band),
                     join_cells(guide, page, 0, last - band, last, last)),
                join(join_cells(guide, page, 0, 0, band, last),
                     join_cells(guide, page, last - band, 0, last, last)));
}

void guide_commit(Guide *guide, int group, int level) {
    GuidePage *pages = page_of(guide, group, 0);
    const int levels = guide->nests[group].levels;
    for (int i = level; i <= levels; i++) {
        if (i > 0)
            fill_hole(guide, &pages[i], &pages[i - 1]);
        build_tables(guide, &pages[i]);
    }
    for (int i = level; i > 0; i--) {
        const GuideCell ring = join_ring(guide, &pages[i]);
        pages[i].onward = i < levels ? join(ring, pages[i + 1].onward) : ring;
    }
}

// The cell that holds a coordinate, which runs from -1 to 1 across the page.
static int cell_at(double coordinate, int side) {
    return (int)lesser(greater((coordinate + 1) * 0.5 * side, 0), side - 1);
}

float guide_sample(const Guide *guide, int group, Point point) {
    const int level = nest_level(&guide->nests[group], greater(fabs(point.x), fabs(point.y)));
    const GuidePage *page = page_of(guide, group, level);
    const double shrink = power_of_two(-level), x = point.x * shrink, y = point.y * shrink;
    const int side = guide->side, column = cell_at(x, side), row = cell_at(y, side);
    const double right = (x + 1) * 0.5 * side - column, down = (y + 1) * 0.5 * side - row;
    const float *node = guide->nodes + page->nodes + row * (side + 1) + column;
    const double upper = node[0] + (node[1] - node[0]) * right;
    const double lower = node[side + 1] + (node[side + 2] - node[side + 1]) * right;
    return (float)(upper + (lower - upper) * down);
}

float guide_high(const Guide *guide, int group, Point point) {
    const int level = nest_level(&guide->nests[group], greater(fabs(point.x), fabs(point.y)));
    const GuidePage *page = page_of(guide, group, level);
    const double shrink = power_of_two(-level);
    const int column = cell_at(point.x * shrink, guide->side);
    const int row = cell_at(point.y * shrink, guide->side);
    return table_of(guide, page, 0)[row * guide->side + column].most[HIGH];
}

Range guide_range(const Guide *guide, int group, Box box, int first_level) {
    const double reach = greater(greater(-box.xmin, box.xmax), greater(-box.ymin, box.ymax));
    const int level = nest_level(&guide->nests[group], reach);
    const GuidePage *page = page_of(guide, group, level);
    const double shrink = power_of_two(-level);
    const int side = guide->side;
    const GuideCell all =
        join_cells(guide, page, cell_at(box.xmin * shrink, side), cell_at(box.ymin * shrink, side),
                   cell_at(box.xmax * shrink, side), cell_at(box.ymax * shrink, side));
    Range range = {-all.most[MINUS_LOW], all.most[HIGH], all.most[STEEP]};
    if (first_level > 0) {
        const GuideCell *onward = &page_of(guide, group, first_level)->onward;
        range.high = (float)lesser(range.high, onward->most[HIGH]);
        range.steep = (float)lesser(range.steep, onward->most[STEEP]);
    }
    return range;
}
