// Options that make an encoder do what its other options say. They follow from those and from the
// output version, so they stay out of the fingerprint, and stored jobs still match.
#ifndef VIDEO_CODECS_ENCODER_QUIRKS_H
#define VIDEO_CODECS_ENCODER_QUIRKS_H

#include "video/codecs/encoder_config.h"

// Fills `config->corrections`, once the rest of it is settled.
bool encoder_quirks_apply(EncoderConfig *config, const FormatParams *params, Error *error);

#endif
