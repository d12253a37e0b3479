// Reads the bounds grid at four places at once, each in a group of its own. Places are in the units
// of that group's clipmap.
#ifndef FIELD_CASCADE_PLAN_BOUNDS_LANES_H
#define FIELD_CASCADE_PLAN_BOUNDS_LANES_H

#include "field/cascade/plan/bounds_grid.h"

typedef struct {
    const BoundsGrid *grid;
    const BoundsPage *pages[LANES]; // the first of each group
    const float *nodes[LANES];      // of those
    Floats outermost;               // where each group's last page begins
    float side;
} BoundsLanes;

// Over some regions: bounds on the field, and the most that it varies within one cell.
typedef struct {
    Floats low, high, variation;
} FieldRanges;

static inline void bounds_grid_select(const BoundsGrid *grid, const int groups[LANES],
                                      BoundsLanes *lanes) {
    const Clipmap *clipmaps = grid->clipmaps;
    const Ints levels = {clipmaps[groups[0]].levels, clipmaps[groups[1]].levels,
                         clipmaps[groups[2]].levels, clipmaps[groups[3]].levels};
    lanes->grid = grid;
    lanes->side = (float)grid->side;
    lanes->outermost = lanes_power_of_two(levels - 1);
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i++) {
        lanes->pages[i] = &grid->pages[grid->first_pages[groups[i]]];
        lanes->nodes[i] = grid->nodes + lanes->pages[i]->nodes;
    }
}

// As clipmap_level().
static inline Ints bounds_lanes_level(const BoundsLanes *lanes, Floats reach) {
    return lanes_exponent(lanes_min(lanes_max(reach, lanes_all(0.5F)), lanes->outermost)) + 1;
}

// A coordinate in the cells of a page.
static inline Floats bounds_lanes_place(const BoundsLanes *lanes, Floats coordinate, Ints level) {
    return (coordinate * lanes_power_of_two(-level) + 1) * (0.5F * lanes->side);
}

static inline Floats bounds_lanes_cell(const BoundsLanes *lanes, Floats place) {
    return lanes_to_floats(lanes_to_ints(lanes_clamp(place, 0, lanes->side - 1)));
}

// As bounds_grid_sample().
static inline Floats bounds_lanes_sample(const BoundsLanes *lanes, Points at) {
    const Ints level = bounds_lanes_level(lanes, lanes_max(lanes_abs(at.x), lanes_abs(at.y)));
    const Floats x = bounds_lanes_place(lanes, at.x, level), column = bounds_lanes_cell(lanes, x);
    const Floats y = bounds_lanes_place(lanes, at.y, level), row = bounds_lanes_cell(lanes, y);
    const float across = lanes->side + 1;
    const Ints offsets = lanes_to_ints((lanes_to_floats(level) * across + row) * across + column);
    const int below = lanes->grid->side + 1;
    Floats nodes[LANES];
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i++) {
        const float *node = lanes->nodes[i] + offsets[i];
        nodes[i] = (Floats){node[0], node[1], node[below], node[below + 1]};
    }
    lanes_transpose(nodes);
    const Floats upper = nodes[0] + (nodes[1] - nodes[0]) * (x - column);
    const Floats lower = nodes[2] + (nodes[3] - nodes[2]) * (x - column);
    return upper + (lower - upper) * (y - row);
}

// Over boxes, whose parts that matter lie on the pages from `first_level` to `last_level`.
static inline FieldRanges bounds_lanes_range(const BoundsLanes *lanes, Points center, Points extent,
                                             Ints first_level, Ints last_level) {
    const BoundsGrid *grid = lanes->grid;
    const Floats left =
        bounds_lanes_cell(lanes, bounds_lanes_place(lanes, center.x - extent.x, last_level));
    const Floats right =
        bounds_lanes_cell(lanes, bounds_lanes_place(lanes, center.x + extent.x, last_level));
    const Floats top =
        bounds_lanes_cell(lanes, bounds_lanes_place(lanes, center.y - extent.y, last_level));
    const Floats bottom =
        bounds_lanes_cell(lanes, bounds_lanes_place(lanes, center.y + extent.y, last_level));

    // Four squares from one table cover any box but a long one.
    const Floats shorter = lanes_min(right - left, bottom - top) + 1,
                 longer = lanes_max(right - left, bottom - top) + 1;
    const Ints table = lanes_exponent(lanes_min(shorter, lanes_all(0.5F * lanes->side)));
    const Floats step = lanes_power_of_two(table);
    const Ints is_long = longer > 2 * step;
    const Ints corner =
        lanes_to_ints((lanes_to_floats(table) * lanes->side + top) * lanes->side + left);
    const Ints across = lanes_to_ints(right + 1 - step - left),
               down = lanes_to_ints((bottom + 1 - step - top) * lanes->side);
    Floats all[LANES], onward[LANES];
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i++) {
        const Floats *cell = grid->cells + lanes->pages[i][last_level[i]].cells + corner[i];
        all[i] = lanes_max(lanes_max(cell[0], cell[across[i]]),
                           lanes_max(cell[down[i]], cell[down[i] + across[i]]));
        onward[i] = lanes->pages[i][first_level[i]].onward;
    }
    for (int i = 0; lanes_any(is_long) && i < LANES; i++)
        if (is_long[i])
            all[i] = bounds_grid_join(grid, lanes->pages[i] + last_level[i], (int)left[i],
                                      (int)top[i], (int)right[i], (int)bottom[i]);
    lanes_transpose(all);
    lanes_transpose(onward);
    return (FieldRanges){-all[BOUND_MINUS_LOW], lanes_min(all[BOUND_HIGH], onward[BOUND_HIGH]),
                         lanes_min(all[BOUND_STEEP], onward[BOUND_STEEP])};
}

#endif
