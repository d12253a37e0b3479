// The FFmpeg that the program is running with.
#ifndef VIDEO_VERSIONS_H
#define VIDEO_VERSIONS_H

#include "base/buffer.h"

// Appends a line such as "FFmpeg 5.1.9 (libavcodec 59.37.100, ...)", with no line end.
void versions_append(Buffer *text);

#endif
