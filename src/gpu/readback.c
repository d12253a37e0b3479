#include "gpu/readback.h"

#include <string.h>

#include "gpu/program.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "pack.frag puts the first byte lowest");

// Every format travels as texels of four 32-bit integers, which any device can read back.
enum { TEXEL_BYTES = 16 };
// Texels that are unpacked at once.
enum { RUN = 8 };

static const struct {
    const char *define;
    int width, height; // of the block of pixels in one texel
} layouts[] = {[PIXELS_YUV420] = {"PACK_YUV420", 4, 2},
               [PIXELS_RGBA8] = {"PACK_RGBA8", 4, 1},
               [PIXELS_RGBA16] = {"PACK_RGBA16", 2, 1},
               [PIXELS_RGBA_LINEAR] = {"PACK_LINEAR", 1, 1},
               [PIXELS_FIELD] = {"PACK_FIELD", 4, 1}};

const char *readback_define(PixelFormat format) {
    return layouts[format].define;
}

static void drop_fence(Readback *readback) {
    if (readback->fence)
        glDeleteSync(readback->fence);
    readback->fence = NULL;
}

bool readback_reserve(Readback *readback, Gpu *gpu, PixelFormat format, Tile tile, Error *error) {
    const int columns = (tile.width + layouts[format].width - 1) / layouts[format].width;
    const int rows = (tile.height + layouts[format].height - 1) / layouts[format].height;
    readback->tile = tile;
    return target_reserve(gpu, &readback->packed, GL_RGBA32UI, columns, rows, error);
}

bool readback_start(Readback *readback, Gpu *gpu, Error *error) {
    const int columns = readback->packed.width, rows = readback->packed.height;
    target_bind(&readback->packed);
    program_cover(gpu);

    const size_t bytes = (size_t)columns * (size_t)rows * TEXEL_BYTES;
    if (!readback->buffer)
        glGenBuffers(1, &readback->buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    if (bytes > readback->capacity) {
        glBufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)bytes, NULL, GL_STREAM_READ);
        readback->capacity = bytes;
        gpu->counts.allocations++;
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, readback->packed.framebuffer);
    glReadPixels(0, 0, columns, rows, GL_RGBA_INTEGER, GL_UNSIGNED_INT, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    drop_fence(readback);
    readback->fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
    return gpu_check(gpu, "drawing a frame", error);
}

static uint8_t *plane_at(const Image *image, int plane, int byte, int row) {
    return image->planes[plane] + (size_t)row * (size_t)image->strides[plane] + byte;
}

// Sorts several texels into planes, which the compiler can do with a few wide loads and stores.
static inline void unpack_run(const uint8_t *texels, uint8_t *upper, uint8_t *lower, uint8_t *blue,
                              uint8_t *red) {
    uint32_t words[RUN][4], lumas[2][RUN];
    uint16_t chromas[2][RUN];
    memcpy(words, texels, sizeof words);
    for (int i = 0; i < RUN; i++) {
        lumas[0][i] = words[i][0], lumas[1][i] = words[i][1];
        chromas[0][i] = (uint16_t)words[i][2], chromas[1][i] = (uint16_t)words[i][3];
    }
    memcpy(lower, lumas[1], sizeof lumas[1]);
    memcpy(upper, lumas[0], sizeof lumas[0]);
    memcpy(blue, chromas[0], sizeof chromas[0]);
    memcpy(red, chromas[1], sizeof chromas[1]);
}

// A block that overhangs the picture's right edge lands in the padding of the row.
static void unpack_yuv(const Readback *readback, const uint8_t *texel, const Image *image) {
    const Tile tile = readback->tile;
    const int columns = readback->packed.width;
    for (int y = tile.row; y < tile.row + tile.height; y += 2) {
        uint8_t *upper = plane_at(image, 0, tile.column, y);
        uint8_t *lower = y + 1 < image->height ? upper + image->strides[0] : upper;
        uint8_t *blue = plane_at(image, 1, tile.column / 2, y / 2);
        uint8_t *red = plane_at(image, 2, tile.column / 2, y / 2);
        int x = 0;
        for (; x + RUN <= columns; x += RUN, texel += RUN * TEXEL_BYTES)
            unpack_run(texel, upper + 4 * x, lower + 4 * x, blue + 2 * x, red + 2 * x);
        for (; x < columns; x++, texel += TEXEL_BYTES) {
            memcpy(lower + 4 * x, texel + 4, 4);
            memcpy(upper + 4 * x, texel, 4);
            memcpy(blue + 2 * x, texel + 8, 2);
            memcpy(red + 2 * x, texel + 12, 2);
        }
    }
}

static void unpack_rows(const Readback *readback, const uint8_t *texels, const Image *image) {
    const Tile tile = readback->tile;
    const int pixel_bytes = TEXEL_BYTES / layouts[image->format].width;
    for (int y = 0; y < tile.height; y++)
        memcpy(plane_at(image, 0, tile.column * pixel_bytes, tile.row + y),
               texels + (size_t)y * (size_t)readback->packed.width * TEXEL_BYTES,
               (size_t)tile.width * (size_t)pixel_bytes);
}

bool readback_finish(Readback *readback, Gpu *gpu, const Image *image, Error *error) {
    if (!gpu_await(gpu, readback->fence, "waiting for a frame", error))
        return false;
    drop_fence(readback);
    const GLsizeiptr bytes =
        (GLsizeiptr)readback->packed.width * readback->packed.height * TEXEL_BYTES;
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    const uint8_t *texels = glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, bytes, GL_MAP_READ_BIT);
    if (texels)
        (image->format == PIXELS_YUV420 ? unpack_yuv : unpack_rows)(readback, texels, image);
    const bool intact = texels && glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    return gpu_check(gpu, "reading a frame", error) &&
           (intact || error_failed(error, "the GPU lost a frame while it was being read"));
}

void readback_release(Readback *readback) {
    drop_fence(readback);
    if (readback->buffer)
        glDeleteBuffers(1, &readback->buffer);
    target_release(&readback->packed);
    *readback = (Readback){0};
}
