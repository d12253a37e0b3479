#include "base/image.h"

#include "base/memory.h"

static int aligned(int bytes) {
    return (bytes + 63) / 64 * 64;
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
    const size_t first = (size_t)image->strides[0] * (size_t)height;
    const size_t chroma = (size_t)image->strides[1] * (size_t)((height + 1) / 2);
    // Vectorised readers may run a little past the last row.
    image->planes[0] = memory_alloc(first + 2 * chroma + 64, 1, error);
    if (!image->planes[0])
        return false;
    if (format == PIXELS_YUV420) {
        image->planes[1] = image->planes[0] + first;
        image->planes[2] = image->planes[1] + chroma;
    }
    return true;
}

void image_release(Image *image) {
    free(image->planes[0]);
    *image = (Image){0};
}
