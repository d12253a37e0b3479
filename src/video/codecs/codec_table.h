// What is known about particular encoders. A new codec is a row in codec_table.c.
#ifndef VIDEO_CODECS_CODEC_TABLE_H
#define VIDEO_CODECS_CODEC_TABLE_H

#include <libavcodec/avcodec.h>

#include "video/libav.h"

typedef struct {
    const char *name; // for --codec; where rows share it, the first that FFmpeg has is taken
    const char *encoder_name; // libavcodec's name
    const char *extension;    // of a container that can hold it

    // Pixel formats, separated by spaces, the default first. NULL leaves it to the encoder's list.
    const char *opaque, *transparent;

    const char *crf_option; // what --crf sets, or NULL
    double crf, max_crf;
    bool zero_is_automatic;    // it takes a CRF of 0 to mean that none was given
    const char *preset_option; // what --preset sets, or NULL
    const char *preset, *fast_preset;
    const char *presets; // all that are valid, separated by spaces; NULL if the encoder checks

    const char *options;       // KEY=VALUE, separated by spaces
    const char *alpha_options; // on top of those

    int open_max; // how many a process may have open at once; 0 for any number

    bool nvenc;
    bool all_keyframes;  // its chunks code each frame by itself
    bool takes_interval; // it is known to accept any keyframe interval
    bool copies_frames;  // it is done with a frame's memory when it asks for the next

    const AVCodec *encoder; // filled by codec_find()
} CodecInfo;

// Finds a codec or a libavcodec encoder by name.
bool codec_find(const char *name, CodecInfo *codec, Error *error);

#endif
