// The last pass, which packs pixels in their final format, and their way back to main memory.
#ifndef GPU_READBACK_H
#define GPU_READBACK_H

#include "base/image.h"
#include "gpu/target.h"

// A rectangle of the picture's pixels. Its column and row are multiples of 4.
typedef struct {
    int column, row, width, height;
} Tile;

// One tile on its way. Start from {0}.
typedef struct {
    Target packed;
    GLuint buffer;
    size_t capacity;
    GLsync fence;
    Tile tile;
} Readback;

// The define that makes pack.frag write `format`.
const char *readback_define(PixelFormat format);

// Makes room for the next tile.
bool readback_reserve(Readback *readback, Gpu *gpu, PixelFormat format, Tile tile, Error *error);

// Runs the current program, made from pack.frag, and starts to copy its result. Does not wait.
bool readback_start(Readback *readback, Gpu *gpu, Error *error);

// Waits for the tile, and puts it in its place in `image`.
bool readback_finish(Readback *readback, Gpu *gpu, const Image *image, Error *error);

void readback_release(Readback *readback);

#endif
