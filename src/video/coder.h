// Frames through a libavcodec encoder into a sink.
#ifndef VIDEO_CODER_H
#define VIDEO_CODER_H

#include "video/quantizer.h"
#include "video/recipe.h"

typedef struct Coder Coder;

// What the chunks of an animation hold: each frame as an RGBA picture of this codec.
#define CODER_LOSSLESS AV_CODEC_ID_PNG

// `params->path` must outlive it. So must `colours`, which a GIF then uses for every frame; with
// NULL, each frame gets a palette of its own.
Coder *coder_create(const EncoderParams *params, Quantizer *colours, Error *error);
void coder_destroy(Coder *coder);

bool coder_write(Coder *coder, const Image *image, Error *error);
bool coder_finish(Coder *coder, Error *error);

#endif
