// Points are carried from pixel to pixel in two sweeps (Danielsson, Computer Graphics and Image
// Processing 14, 1980), once the border has those from outside.
#include "field/distance/nearest_grid.h"

#include "base/memory.h"

bool nearest_grid_reset(NearestGrid *grid, int width, int height, Error *error) {
    grid->columns = width + 2;
    grid->rows = height + 2;
    grid->unit = 1;
    const size_t count = (size_t)grid->columns * (size_t)grid->rows;
    if (!memory_reserve(&grid->nearest, &grid->nearest_capacity, count, sizeof(CloudPoint),
                        error) ||
        !memory_reserve(&grid->squares, &grid->square_capacity, count, sizeof(float), error) ||
        !border_reset(&grid->border, width, height, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        grid->nearest[i] = (CloudPoint){NOWHERE, NOWHERE};
        grid->squares[i] = NOWHERE * NOWHERE;
    }
    return true;
}

void nearest_grid_release(NearestGrid *grid) {
    free(grid->nearest);
    free(grid->squares);
    border_release(&grid->border);
    *grid = (NearestGrid){0};
}

static inline void offer(const NearestGrid *grid, size_t at, float square, CloudPoint point) {
    if (square < grid->squares[at]) {
        grid->squares[at] = square;
        grid->nearest[at] = point;
    }
}

// Each point goes to the four pixels around it, so that none is lost that is nearest to one.
void nearest_grid_add(NearestGrid *grid, Affine to_pixels, const CloudPoint *points, size_t count) {
    const NearestGrid local = *grid;
    const double right = local.columns - 1, bottom = local.rows - 1;
    for (size_t i = 0; i < count; i++) {
        const Point p = affine_apply(to_pixels, (Point){points[i].x, points[i].y});
        const double x = p.x + 0.5, y = p.y + 0.5;
        if (!(x > 0 && x < right && y > 0 && y < bottom)) {
            border_add(&grid->border, x, y);
            continue;
        }
        const int column = (int)x, row = (int)y;
        const float u = (float)(x - column), v = (float)(y - row);
        const size_t at = (size_t)row * (size_t)local.columns + (size_t)column;
        const CloudPoint point = {(float)p.x, (float)p.y};
        offer(&local, at, u * u + v * v, point);
        offer(&local, at + 1, (1 - u) * (1 - u) + v * v, point);
        offer(&local, at + (size_t)local.columns, u * u + (1 - v) * (1 - v), point);
        offer(&local, at + (size_t)local.columns + 1, (1 - u) * (1 - u) + (1 - v) * (1 - v), point);
    }
}

bool nearest_grid_is_solid(const NearestGrid *grid, Box rectangle) {
    for (int row = (int)rectangle.ymin + 1; row <= (int)rectangle.ymax; row++)
        for (int column = (int)rectangle.xmin + 1; column <= (int)rectangle.xmax; column++)
            if (grid->squares[(size_t)row * (size_t)grid->columns + (size_t)column] > 0.25F)
                return false;
    return true;
}

static inline float square_to(CloudPoint point, float x, float y) {
    return (point.x - x) * (point.x - x) + (point.y - y) * (point.y - y);
}

static void solve_border(NearestGrid *grid) {
    Border *border = &grid->border;
    if (!border->is_used)
        return;
    const double unit = border_unit(border);
    if (unit > 1) {
        const size_t count = (size_t)grid->columns * (size_t)grid->rows;
        size_t empty = 0;
        while (empty < count && grid->squares[empty] > 2)
            empty++;
        grid->unit = empty == count ? unit : 1;
    }
    border_solve(border, grid->unit);
    for (int side = 0; side < BORDER_SIDES; side++) {
        const int line = border_line(border, side);
        for (int i = 0; i < border_length(border, side); i++) {
            const int column = side < 2 ? i : line, row = side < 2 ? line : i;
            const CloudPoint point = border->nearest[side * border->longest + i];
            if (point.x != NOWHERE)
                offer(grid, (size_t)row * (size_t)grid->columns + (size_t)column,
                      square_to(point, (float)column - 0.5F, (float)row - 0.5F), point);
        }
    }
}

// Offers each pixel of a row the points of the three that touch it in the row `from`, and of the
// pixel before it. Then does the same from the other end, for the pixel after it.
static void sweep_row(const NearestGrid *grid, int row, int from) {
    const int last = grid->columns - 1;
    CloudPoint *points = &grid->nearest[(size_t)row * (size_t)grid->columns];
    float *squares = &grid->squares[(size_t)row * (size_t)grid->columns];
    const CloudPoint *near = &grid->nearest[(size_t)from * (size_t)grid->columns];
    const float y = (float)row - 0.5F;
    for (int i = 0; i <= last; i++) {
        const float x = (float)i - 0.5F;
        const CloudPoint *offers[] = {&near[i - (i > 0)], &near[i], &near[i + (i < last)]};
        const CloudPoint *best = &points[i];
        float least = squares[i];
        for (int k = 0; k < 3; k++) {
            const float square = square_to(*offers[k], x, y);
            best = square < least ? offers[k] : best;
            least = square < least ? square : least;
        }
        points[i] = *best;
        squares[i] = least;
    }
    for (int step = 1; step >= -1; step -= 2) {
        for (int i = step > 0 ? 1 : last - 1; i >= 0 && i <= last; i += step) {
            const float square = square_to(points[i - step], (float)i - 0.5F, y);
            if (square < squares[i]) {
                squares[i] = square;
                points[i] = points[i - step];
            }
        }
    }
}

void nearest_grid_propagate(NearestGrid *grid) {
    solve_border(grid);
    for (int row = 1; row < grid->rows; row++)
        sweep_row(grid, row, row - 1);
    for (int row = grid->rows - 2; row >= 0; row--)
        sweep_row(grid, row, row + 1);
}
