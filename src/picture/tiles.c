#include "picture/tiles.h"

#include <limits.h>
#include <sys/param.h>

// A picture of up to this many pixels is drawn whole; a larger one, in tiles of at most this side.
enum { WHOLE_PIXELS_MAX = 4096 * 2304, TILE_SIDE_MAX = 2048 };

TileGrid tiles_usual(int width, int height) {
    const int side = (long long)width * height <= WHOLE_PIXELS_MAX ? INT_MAX : TILE_SIDE_MAX;
    return (TileGrid){width, height, MIN(width, side), MIN(height, side)};
}

void tiles_fit(TileGrid *grid, const Gpu *gpu, const TileLayout *layout) {
    const int supersample = layout->supersample, border = layout->margin + layout->reach;
    // Tiles start at multiples of FIELD_TILE, so that dither and masks line up across them.
    const int room = (field_side_max(gpu) / supersample - 2 * border) / FIELD_TILE * FIELD_TILE;
    if (grid->width <= room && grid->height <= room &&
        (long long)grid->width * grid->height * supersample * supersample <= WHOLE_PIXELS_MAX)
        return;
    const int side = MIN(room, TILE_SIDE_MAX / supersample);
    grid->tile_width = MIN(grid->tile_width, side);
    grid->tile_height = MIN(grid->tile_height, side);
}

static int tiles_across(const TileGrid *grid) {
    return (grid->width + grid->tile_width - 1) / grid->tile_width;
}

int tiles_count(const TileGrid *grid) {
    return tiles_across(grid) * ((grid->height + grid->tile_height - 1) / grid->tile_height);
}

Tile tiles_at(const TileGrid *grid, int index) {
    const int column = index % tiles_across(grid) * grid->tile_width;
    const int row = index / tiles_across(grid) * grid->tile_height;
    return (Tile){column, row, MIN(grid->tile_width, grid->width - column),
                  MIN(grid->tile_height, grid->height - row)};
}
