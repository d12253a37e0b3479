// Frames into one file. It writes at the path given: making that atomic is the caller's job.
#ifndef VIDEO_ENCODER_H
#define VIDEO_ENCODER_H

#include "video/format.h"

// One thread at a time may use it. Several may work side by side, up to the format's
// `encoders_max`.
typedef struct Encoder Encoder;

struct Quantizer;

// What the chunks of an animation hold: each frame as an RGBA picture of this codec.
#define ENCODER_LOSSLESS AV_CODEC_ID_PNG

// A GIF takes its palette from `quantizer`, which must outlive the encoder. With NULL, each frame
// gets a palette of its own.
Encoder *encoder_create(const FileParams *params, struct Quantizer *quantizer, Error *error);
void encoder_destroy(Encoder *encoder);

// Takes the next frame, and keeps no reference to it. A FORMAT_IMAGE file takes exactly one.
bool encoder_write(Encoder *encoder, const Image *image, Error *error);

// Drains the codec, completes the file and closes it. This and encoder_write() heed cancel_check()
// where they could take long.
bool encoder_finish(Encoder *encoder, Error *error);

#endif
