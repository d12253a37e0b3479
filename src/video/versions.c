#include "video/versions.h"

#include "video/libav.h"

static void append_library(Buffer *text, const char *name, unsigned version, const char *after) {
    buffer_printf(text, "%s %u.%u.%u%s", name, AV_VERSION_MAJOR(version), AV_VERSION_MINOR(version),
                  AV_VERSION_MICRO(version), after);
}

void versions_append(Buffer *text) {
    buffer_printf(text, "FFmpeg %s (", av_version_info());
    append_library(text, "libavcodec", avcodec_version(), ", ");
    append_library(text, "libavformat", avformat_version(), ", ");
    append_library(text, "libavutil", avutil_version(), ")");
}
