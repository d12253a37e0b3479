// Cuts a picture into tiles that a device has room for. Most pictures are one.
#ifndef PICTURE_TILES_H
#define PICTURE_TILES_H

#include "layer/layer.h"

typedef struct {
    int width, height;
    int tile_width, tile_height;
} TileGrid;

static inline TileGrid tiles_whole(int width, int height) {
    return (TileGrid){width, height, width, height};
}

// As on a device with room for any texture.
TileGrid tiles_usual(int width, int height);

// Makes the tiles smaller, if a layer with this layout needs that.
void tiles_fit(TileGrid *grid, const Gpu *gpu, const TileLayout *layout);

int tiles_count(const TileGrid *grid);
Tile tiles_at(const TileGrid *grid, int index);

#endif
