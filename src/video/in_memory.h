// Pictures that are encoded to be shown, and not to be kept in a file.
#ifndef VIDEO_IN_MEMORY_H
#define VIDEO_IN_MEMORY_H

#include "video/format.h"

// Appends the bytes that a PNG file with these `params` would have. It heeds cancel_check().
bool in_memory_png(const FileParams *params, const Image *image, Buffer *bytes, Error *error);

// Takes PIXELS_RGBA8, and drops the alpha. It is many times as quick, and a tenth of the size.
bool in_memory_jpeg(const Image *image, Buffer *bytes, Error *error);

#endif
