#include "field/distance/depth_search.h"

#include "base/cancel.h"
#include "base/memory.h"

// In pixels. Every point has a pixel's centre within REACH. A piece must bring the attractor
// nearer to such a pixel by GAIN.
#define REACH 0.71
#define GAIN 0.5F

enum { BLOCK = 16 };

typedef struct {
    Piece piece;
    int column, row; // a pixel that the piece it came from could improve
    double order;
} SearchNode;

typedef struct {
    Plot *plot;
    SearchNode *stack;
    size_t count, capacity;
    uint64_t *solid; // a bit for each pixel of the grid that is known to need nothing
    int row_words;
    double work;
} DepthSearch;

// The points p for which |x p.x + y p.y - middle| <= half, with (x, y) of length 1.
typedef struct {
    double x, y, middle, half;
} Slab;

// A piece lies within all of these, in the coordinates of the grid's columns and rows.
typedef struct {
    Slab slabs[4];
} SlabBounds;

static SlabBounds outline_of(const Piece *piece, const Cloud *cloud) {
    const Affine m = piece->to_pixels;
    const Point center = affine_apply(m, cloud->center);
    const double w = (cloud->box.xmax - cloud->box.xmin) / 2;
    const double h = (cloud->box.ymax - cloud->box.ymin) / 2;
    const Point normals[] = {{0, 1}, {1, 0}, {-m.c, m.a}, {-m.d, m.b}};
    SlabBounds outline;
    for (int k = 0; k < 4; k++) {
        const double length = point_distance(normals[k], (Point){0, 0}) + 1e-300;
        const double x = normals[k].x / length, y = normals[k].y / length;
        outline.slabs[k] = (Slab){x, y, x * (center.x + 0.5) + y * (center.y + 0.5),
                                  fabs(x * m.a + y * m.c) * w + fabs(x * m.b + y * m.d) * h};
    }
    return outline;
}

static bool could_improve(DepthSearch *search, const SlabBounds *outline, int column, int row) {
    const NearestGrid *grid = search->plot->grid;
    const float square = grid->squares[(size_t)row * (size_t)grid->columns + (size_t)column];
    search->work++;
    if (square <= GAIN * GAIN) {
        search->solid[row * search->row_words + column / 64] |= UINT64_C(1) << column % 64;
        return false;
    }
    double gap = 0;
    for (int k = 0; k < 4; k++) {
        const Slab *slab = &outline->slabs[k];
        const double outside = fabs(slab->x * column + slab->y * row - slab->middle) - slab->half;
        gap = outside > gap ? outside : gap;
    }
    return gap <= REACH && square > (gap + GAIN) * (gap + GAIN);
}

static bool search_row(DepthSearch *search, const SlabBounds *outline, int row, SearchNode *node) {
    double low = 1, high = search->plot->window.xmax;
    for (int k = 1; k < 4; k++) {
        const Slab *slab = &outline->slabs[k];
        const double inverse = 1 / (fabs(slab->x) > 1e-30 ? slab->x : 1e-30);
        const double middle = (slab->middle - slab->y * row) * inverse;
        const double half = (slab->half + REACH) * fabs(inverse);
        low = middle - half > low ? middle - half : low;
        high = middle + half < high ? middle + half : high;
    }
    search->work += ROW_WORK;
    for (int column = low <= high ? (int)ceil(low) : INT32_MAX; column <= high;) {
        const uint64_t open = ~search->solid[row * search->row_words + column / 64] >> column % 64;
        if (open & 1 && could_improve(search, outline, column, row)) {
            node->column = column;
            node->row = row;
            return true;
        }
        column += open >> 1 ? 1 + __builtin_ctzll(open >> 1) : 64 - column % 64;
    }
    return false;
}

// Looks for a pixel that the piece could improve, starting from the one that its parent could.
static bool is_needed(DepthSearch *search, SearchNode *node) {
    const SlabBounds outline =
        outline_of(&node->piece, &search->plot->clouds.of[node->piece.group]);
    if (could_improve(search, &outline, node->column, node->row))
        return true;
    const Slab rows = outline.slabs[0];
    const double top = fmax(ceil(rows.middle - rows.half - REACH), 1);
    const double bottom = fmin(rows.middle + rows.half + REACH, search->plot->window.ymax);
    if (top > bottom)
        return false;
    const int first = (int)top, count = (int)bottom - first + 1;
    const int start = node->row >= first && node->row < first + count ? node->row - first : 0;
    for (int i = start; i < start + count; i++)
        if (search_row(search, &outline, first + (i < count ? i : i - count), node))
            return true;
    return false;
}

// Sorts the node into the stack's part from `first` on, with the one nearest its pixel on top.
static bool push_node(DepthSearch *search, size_t first, SearchNode node, Error *error) {
    const Cloud *cloud = &search->plot->clouds.of[node.piece.group];
    search->work += PIECE_WORK;
    if (isnan(cloud->seed.x) ||
        piece_gap(search->plot->window, node.piece.to_pixels, cloud->box) > REACH)
        return true;
    if (!memory_reserve(&search->stack, &search->capacity, search->count + 1, sizeof node, error))
        return false;
    node.order = point_distance(affine_apply(node.piece.to_pixels, cloud->center),
                                (Point){node.column - 0.5, node.row - 0.5});
    size_t place = search->count++;
    for (; place > first && search->stack[place - 1].order < node.order; place--)
        search->stack[place] = search->stack[place - 1];
    search->stack[place] = node;
    return true;
}

// Draws the piece if it needs no more than `cells` along a side, or else stacks its parts.
static bool expand_node(DepthSearch *search, SearchNode node, int cells, Error *error) {
    Plot *plot = search->plot;
    const System *system = plot->clouds.system;
    const Cloud *cloud = &plot->clouds.of[node.piece.group];
    node.piece.cell = PIECE_NEAR_CELL / affine_stretch(node.piece.to_pixels);
    if (cloud->size <= cells * node.piece.cell) {
        const int level = plot_level(plot, &node.piece);
        clouds_want(&plot->clouds, node.piece.group, level);
        if (level > cloud->level && !clouds_grow(&plot->clouds, error))
            return false;
        plot_add(plot, &node.piece);
        search->work += (double)cloud->counts[level];
        return true;
    }
    const Group *group = &system->groups[node.piece.group];
    const size_t first = search->count;
    for (int i = 0; i < group->count; i++) {
        const Piece part = piece_within(&node.piece, &system->maps[group->members[i]]);
        if (!push_node(search, first, (SearchNode){part, node.column, node.row, 0}, error))
            return false;
    }
    return true;
}

// Takes the most promising path towards a pixel, and never turns back.
static bool dive(DepthSearch *search, SearchNode node, double budget, Error *error) {
    const Box pixel = {node.column - 1, node.column, node.row - 1, node.row};
    while (search->work < budget) {
        if (!expand_node(search, node, DIVE_CELLS, error))
            return false;
        if (search->count == 0)
            break;
        node = search->stack[search->count - 1];
        search->count = 0;
        const Cloud *cloud = &search->plot->clouds.of[node.piece.group];
        if (piece_gap(pixel, node.piece.to_pixels, cloud->box) > 0)
            break;
    }
    return true;
}

// Under heavy overlap a dive fills any hole, where the full search could be lost at some edge.
// Each block of pixels is given up at its first failure.
static bool fill_holes(DepthSearch *search, Piece whole, double budget, Error *error) {
    const Plot *plot = search->plot;
    const int width = (int)plot->window.xmax, height = (int)plot->window.ymax;
    for (int top = 0; top < height; top += BLOCK) {
        for (int left = 0; left < width; left += BLOCK) {
            for (int i = 0; i < BLOCK * BLOCK; i++) {
                const int x = left + i % BLOCK, y = top + i / BLOCK;
                const Box pixel = {x, x + 1, y, y + 1};
                if (x >= width || y >= height || nearest_grid_is_solid(plot->grid, pixel))
                    continue;
                if (!dive(search, (SearchNode){whole, x + 1, y + 1, 0}, budget, error))
                    return false;
                if (!nearest_grid_is_solid(plot->grid, pixel))
                    break;
            }
        }
    }
    return true;
}

// Only maps whose images have more area than the whole can make a solid.
static bool may_be_solid(const System *system) {
    for (int g = 0; g < system->group_count; g++) {
        double area = 0;
        for (int i = 0; i < system->groups[g].count; i++)
            area += fabs(affine_determinant(system->maps[system->groups[g].members[i]].affine));
        if (area > 1.2)
            return true;
    }
    return false;
}

bool plot_by_depth_search(Plot *plot, Piece whole, Error *error) {
    const NearestGrid *grid = plot->grid;
    const double budget = WORK_BASE + (double)PIXEL_WORK * grid->columns * grid->rows;
    DepthSearch search = {.plot = plot, .row_words = grid->columns / 64 + 1};
    search.solid =
        memory_alloc((size_t)search.row_words * (size_t)grid->rows, sizeof(uint64_t), error);
    bool ok = search.solid &&
              (!may_be_solid(plot->clouds.system) || fill_holes(&search, whole, budget, error)) &&
              push_node(&search, 0, (SearchNode){whole, 1, 1, 0}, error);
    while (ok && search.count > 0 && search.work < budget) {
        SearchNode node = search.stack[--search.count];
        ok = cancel_check(error) &&
             (!is_needed(&search, &node) || expand_node(&search, node, LEAF_CELLS, error));
    }
    plot->inside_done = search.work < budget;
    free(search.stack);
    free(search.solid);
    return ok;
}
