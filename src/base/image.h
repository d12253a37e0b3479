// Pixels in main memory, top row first: what picture/ hands to video/.
#ifndef BASE_IMAGE_H
#define BASE_IMAGE_H

#include <stdint.h>

#include "base/error.h"

typedef enum {
    PIXELS_YUV420,      // three 8-bit planes: limited-range BT.709, dithered, chroma centred
    PIXELS_RGBA8,       // sRGB-encoded, straight alpha, dithered
    PIXELS_RGBA16,      // sRGB-encoded, straight alpha, native byte order
    PIXELS_RGBA_LINEAR, // floats: linear light, premultiplied alpha
    PIXELS_FIELD,       // one float: the field at the pixel's centre
} PixelFormat;

typedef struct {
    PixelFormat format;
    int width, height;
    uint8_t *planes[3]; // one allocation, which planes[0] owns
    int strides[3];     // bytes from row to row, a multiple of 64
} Image;

bool image_init(Image *image, PixelFormat format, int width, int height, Error *error);
void image_release(Image *image);

// Of all its planes.
size_t image_bytes(const Image *image);

#endif
