// From a picture's pixels to an encoder's.
#ifndef VIDEO_CODECS_CONVERT_H
#define VIDEO_CODECS_CONVERT_H

#include <libavutil/frame.h>

#include "base/image.h"

// Fills `frame` from an image of its size in the format that pix_fmt_source() names, by the
// frame's matrix and range, with chroma centred. Without `alpha` the result is opaque.
void convert_image(const Image *image, bool alpha, AVFrame *frame);

#endif
