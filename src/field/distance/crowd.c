// A beam search for the pieces of each tile of the window.
#include "base/memory.h"
#include "field/distance/drawing.h"

enum {
    CROWD_PIECES = 1024, // kept for the whole window
    CROWD_PIECES_MIN = 32,
    CROWD_TILE = 32, // pixels
    RIM_PIECES = 128,
    RIM_LENGTH = 96, // pixels
};

static bool draw_tile(Drawing *drawing, const Pieces *pieces, Box tile, Error *error) {
    for (size_t i = 0; i < pieces->count; i++)
        clouds_want(&drawing->clouds, pieces->items[i].group,
                    drawing_level(drawing, &pieces->items[i]));
    if (!clouds_grow(&drawing->clouds, error))
        return false;
    for (size_t i = 0; i < pieces->count && !grid_is_solid(drawing->grid, tile); i++)
        drawing_add(drawing, &pieces->items[i]);
    return true;
}

static bool touches(const Pieces *pieces) {
    for (size_t i = 0; i < pieces->count; i++)
        if (pieces->items[i].gap == 0)
            return true;
    return false;
}

// Halves the tile, and lets each half keep the pieces that suit it best.
static bool draw_crowd(Drawing *drawing, const Pieces *pieces, Box tile, size_t most,
                       Error *error) {
    if (grid_is_solid(drawing->grid, tile))
        return true;
    const double width = tile.xmax - tile.xmin, height = tile.ymax - tile.ymin;
    const double side = fmax(width, height);
    SplitParams params = {&drawing->clouds, tile, 5 * fmax(side, CROWD_TILE), most, true};
    Pieces kept = {0}, far = {0};
    bool finished;
    bool ok = pieces_split(pieces, &params, &kept, &finished, error);
    if (ok && !finished)
        ok = error_input(error,
                         "a map that contracts by only %.7g is too slow for a distance field "
                         "at this zoom; widen the view, or make the map contract more",
                         system_contraction(drawing->clouds.system));
    if (ok && (side <= CROWD_TILE || !touches(&kept))) {
        params.cells = 5 * CROWD_TILE;
        ok = pieces_split(&kept, &params, &far, &finished, error) &&
             draw_tile(drawing, &far, tile, error);
    } else if (ok) {
        Box first = tile, second = tile;
        if (width > height)
            first.xmax = second.xmin = tile.xmin + floor(width / 2);
        else
            first.ymax = second.ymin = tile.ymin + floor(height / 2);
        most = (size_t)fmax(0.68 * (double)most, CROWD_PIECES_MIN);
        ok = draw_crowd(drawing, &kept, first, most, error) &&
             draw_crowd(drawing, &kept, second, most, error);
    }
    pieces_release(&kept);
    pieces_release(&far);
    return ok;
}

// A point outside that is nearest to some pixel is nearest to a place on the rim too. A search for
// the whole window would crowd those out, so each stretch of a side has a search of its own.
static bool draw_side(Drawing *drawing, const Pieces *whole, Box side, Error *error) {
    const bool upright = side.ymax - side.ymin > side.xmax - side.xmin;
    const double length = upright ? side.ymax : side.xmax;
    const int count = (int)ceil(length / RIM_LENGTH);
    for (int i = 0; i < count; i++) {
        const double low = floor(length * i / count), high = floor(length * (i + 1) / count);
        const Box stretch = upright ? (Box){side.xmin, side.xmax, low, high}
                                    : (Box){low, high, side.ymin, side.ymax};
        if (!draw_crowd(drawing, whole, stretch, RIM_PIECES, error))
            return false;
    }
    return true;
}

bool crowd_draw(Drawing *drawing, const Pieces *whole, Error *error) {
    const double width = drawing->window.xmax, height = drawing->window.ymax;
    const Box sides[] = {{0, width, 0, 1},
                         {0, width, height - 1, height},
                         {0, 1, 0, height},
                         {width - 1, width, 0, height}};
    bool ok =
        drawing->inside_done || draw_crowd(drawing, whole, drawing->window, CROWD_PIECES, error);
    for (int i = 0; ok && i < COUNT_OF(sides); i++)
        ok = draw_side(drawing, whole, sides[i], error);
    return ok;
}
