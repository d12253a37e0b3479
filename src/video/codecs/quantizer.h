// 255 colours and a transparent one, for GIF. Its memory does not depend on the film.
#ifndef VIDEO_CODECS_QUANTIZER_H
#define VIDEO_CODECS_QUANTIZER_H

#include <libavutil/frame.h>

#include "base/image.h"

typedef struct Quantizer Quantizer;

// With `alpha`, pixels that are less than half opaque become transparent.
Quantizer *quantizer_create(bool alpha, Error *error);
void quantizer_destroy(Quantizer *quantizer);

// Counts the colours of a PIXELS_RGBA8 image.
void quantizer_count(Quantizer *quantizer, const Image *image);

// Fills a PAL8 frame and its palette, which the first call settles from all that was counted.
void quantizer_apply(Quantizer *quantizer, const Image *image, AVFrame *frame);

#endif
