// Everything that an encoder is opened with, worked out from what the user asked for.
#ifndef VIDEO_CODECS_ENCODER_CONFIG_H
#define VIDEO_CODECS_ENCODER_CONFIG_H

#include "video/codecs/codec_table.h"
#include "video/format.h"

typedef struct EncoderConfig {
    CodecInfo codec;
    enum AVPixelFormat pix_fmt;
    AVDictionary *options;
    AVDictionary *corrections; // set after `options`, and no part of a fingerprint
    int width, height;
    AVRational rate;
    int keyframe_interval; // in frames, unless `options` has one; 0 leaves it to the encoder
    int threads;           // in place of those in `options`, or 0
    bool is_bt601; // it takes limited-range YUV that decoders read so, whatever the container says
} EncoderConfig;

// Refuses what can be seen not to work without opening the encoder.
EncoderConfig *encoder_config_create(const char *codec, const FormatParams *params, Error *error);
void encoder_config_destroy(EncoderConfig *config);

// For `most_threads` in an OutputFormat.
int encoder_config_most_threads(const EncoderConfig *config, const FormatParams *params);

#endif
