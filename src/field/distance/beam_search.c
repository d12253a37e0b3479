#include "field/distance/beam_search.h"

#include "base/memory.h"

static bool draw_tile(Plot *plot, const Pieces *pieces, Box tile, Error *error) {
    for (size_t i = 0; i < pieces->count; i++)
        clouds_want(&plot->clouds, pieces->items[i].group, plot_level(plot, &pieces->items[i]));
    if (!clouds_grow(&plot->clouds, error))
        return false;
    for (size_t i = 0; i < pieces->count && !nearest_grid_is_solid(plot->grid, tile); i++)
        plot_add(plot, &pieces->items[i]);
    return true;
}

static bool touches(const Pieces *pieces) {
    for (size_t i = 0; i < pieces->count; i++)
        if (pieces->items[i].gap == 0)
            return true;
    return false;
}

// Halves the tile, and lets each half keep the pieces that suit it best.
static bool search_tile(Plot *plot, const Pieces *pieces, Box tile, size_t most, Error *error) {
    if (nearest_grid_is_solid(plot->grid, tile))
        return true;
    const double width = tile.xmax - tile.xmin, height = tile.ymax - tile.ymin;
    const double side = fmax(width, height);
    SplitParams params = {&plot->clouds, tile, 5 * fmax(side, BEAM_TILE), most, true};
    Pieces kept = {0}, far = {0};
    bool finished;
    bool ok = pieces_split(pieces, &params, &kept, &finished, error);
    if (ok && !finished)
        ok = error_input(error,
                         "a map that contracts by only %.15g is too slow for a distance field "
                         "at this zoom; widen the view, or make the map contract more",
                         system_contraction(plot->clouds.system));
    if (ok && (side <= BEAM_TILE || !touches(&kept))) {
        params.cells = 5 * BEAM_TILE;
        ok = pieces_split(&kept, &params, &far, &finished, error) &&
             draw_tile(plot, &far, tile, error);
    } else if (ok) {
        Box first = tile, second = tile;
        if (width > height)
            first.xmax = second.xmin = tile.xmin + floor(width / 2);
        else
            first.ymax = second.ymin = tile.ymin + floor(height / 2);
        most = (size_t)fmax(BEAM_NARROWING * (double)most, BEAM_PIECES_MIN);
        ok = search_tile(plot, &kept, first, most, error) &&
             search_tile(plot, &kept, second, most, error);
    }
    pieces_release(&kept);
    pieces_release(&far);
    return ok;
}

// A point outside that is nearest to some pixel is nearest to a place on the rim too. A search for
// the whole window would drop those, so each stretch of a side has a search of its own.
static bool draw_side(Plot *plot, const Pieces *whole, Box side, Error *error) {
    const bool upright = side.ymax - side.ymin > side.xmax - side.xmin;
    const double length = upright ? side.ymax : side.xmax;
    const int count = (int)ceil(length / RIM_LENGTH);
    for (int i = 0; i < count; i++) {
        const double low = floor(length * i / count), high = floor(length * (i + 1) / count);
        const Box stretch = upright ? (Box){side.xmin, side.xmax, low, high}
                                    : (Box){low, high, side.ymin, side.ymax};
        if (!search_tile(plot, whole, stretch, RIM_PIECES, error))
            return false;
    }
    return true;
}

bool plot_by_beam_search(Plot *plot, const Pieces *whole, Error *error) {
    const double width = plot->window.xmax, height = plot->window.ymax;
    const Box sides[] = {{0, width, 0, 1},
                         {0, width, height - 1, height},
                         {0, 1, 0, height},
                         {width - 1, width, 0, height}};
    bool ok = plot->inside_done || search_tile(plot, whole, plot->window, BEAM_PIECES, error);
    for (int i = 0; ok && i < COUNT_OF(sides); i++)
        ok = draw_side(plot, whole, sides[i], error);
    return ok;
}
