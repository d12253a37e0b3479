// Frames into one file. It writes at the path given: making that atomic is the caller's job.
#ifndef VIDEO_ENCODER_H
#define VIDEO_ENCODER_H

#include "video/format.h"

// One thread at a time may use it.
typedef struct Encoder Encoder;

typedef struct {
    const Format *format;
    const char *path;    // any name: the Format decides what is written
    bool chunk;          // a part for join_chunks(), not a finished film
    const char *title;   // or NULL
    const char *comment; // text to embed where the format can hold it; or NULL
} EncoderParams;

Encoder *encoder_create(const EncoderParams *params, Error *error);
void encoder_destroy(Encoder *encoder);

// Takes the next frame, and keeps no reference to it. A FORMAT_IMAGE file takes exactly one.
bool encoder_write(Encoder *encoder, const Image *image, Error *error);

// Drains the codec, completes the file and closes it. This and encoder_write() heed cancel_check()
// where they could take long.
bool encoder_finish(Encoder *encoder, Error *error);

#endif
