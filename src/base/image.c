#include "base/image.h"

#include "base/memory.h"

static int aligned(int bytes) {
    return (bytes + 63) / 64 * 64;
}

static size_t luma_bytes(const Image *image) {
    return (size_t)image->strides[0] * (size_t)image->height;
}

static size_t chroma_bytes(const Image *image) {
    return (size_t)image->strides[1] * (size_t)((image->height + 1) / 2);
}

size_t image_bytes(const Image *image) {
    return luma_bytes(image) + 2 * chroma_bytes(image);
}

bool image_init(Image *image, PixelFormat format, int width, int height, Error *error) {
    static const int pixel_bytes[] = {[PIXELS_YUV420] = 1,
                                      [PIXELS_RGBA8] = 4,
                                      [PIXELS_RGBA16] = 8,
                                      [PIXELS_RGBA_LINEAR] = 16,
                                      [PIXELS_FIELD] = 4};
    *image = (Image){.format = format, .width = width, .height = height};
    image->strides[0] = aligned(width * pixel_bytes[format]);
    if (format == PIXELS_YUV420)
        image->strides[1] = image->strides[2] = aligned((width + 1) / 2);
    // Vectorised readers may run a little past the last row.
    image->planes[0] = memory_alloc(image_bytes(image) + 64, 1, error);
    if (!image->planes[0])
        return false;
    if (format == PIXELS_YUV420) {
        image->planes[1] = image->planes[0] + luma_bytes(image);
        image->planes[2] = image->planes[1] + chroma_bytes(image);
    }
    return true;
}

void image_release(Image *image) {
    free(image->planes[0]);
    *image = (Image){0};
}
