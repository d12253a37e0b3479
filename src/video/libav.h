// What every use of FFmpeg's libraries shares.
#ifndef VIDEO_LIBAV_H
#define VIDEO_LIBAV_H

#include "base/buffer.h"

// Keeps the libraries off standard error. It calls setenv(), so it must precede any thread.
bool libav_init(Error *error);

// Appends a line such as "FFmpeg 5.1.9 (libavcodec 59.37.100, ...)", with no line end.
void libav_append_versions(Buffer *text);

// Fails with "cannot ACTION SUBJECT: cause" if `result` is negative.
bool libav_check(int result, const char *action, const char *subject, Error *error);

// A URL that can only mean the plain file `path`, or NULL. Release it with av_free().
char *libav_file_url(const char *path);

#endif
