// Only opening an encoder proves that it works: with these options, at this size, on this machine.
#ifndef VIDEO_ENCODER_PROBE_H
#define VIDEO_ENCODER_PROBE_H

#include "video/format.h"

// Refuses, as bad input and with the library's own reason, what the encoder or the container does.
// Encoders give that only on standard error, x265 and SVT-AV1 without passing through libavutil.
// So this redirects standard error, and must not be called while another thread runs. A GL context
// has threads of its own.
bool encoder_probe(const OutputFormat *format, Error *error);

#endif
