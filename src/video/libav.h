// What every use of FFmpeg's libraries shares.
#ifndef VIDEO_LIBAV_H
#define VIDEO_LIBAV_H

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

#include "base/error.h"

// Keeps the libraries off standard error. Call it before using them.
void libav_silence(void);

// Fails with "cannot ACTION SUBJECT: cause" if `result` is negative.
bool libav_check(int result, const char *action, const char *subject, Error *error);

// A URL that can only mean the plain file `path`, or NULL. Release it with av_free().
char *libav_file_url(const char *path);

#endif
