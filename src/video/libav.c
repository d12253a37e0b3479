#include "video/libav.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <stdlib.h>

bool libav_init(Error *error) {
    av_log_set_level(AV_LOG_QUIET);
    // SVT-AV1 can be quietened only through the environment; 1 leaves it its errors.
    return setenv("SVT_LOG", "1", 0) == 0 || error_failed(error, "out of memory");
}

void libav_append_versions(Buffer *text) {
    static const char *const NAMES[] = {"libavcodec", "libavformat", "libavutil"};
    const unsigned versions[] = {avcodec_version(), avformat_version(), avutil_version()};
    buffer_printf(text, "FFmpeg %s (", av_version_info());
    for (int i = 0; i < 3; i++)
        buffer_printf(text, "%s %u.%u.%u%s", NAMES[i], AV_VERSION_MAJOR(versions[i]),
                      AV_VERSION_MINOR(versions[i]), AV_VERSION_MICRO(versions[i]),
                      i < 2 ? ", " : ")");
}

bool libav_check(int result, const char *action, const char *subject, Error *error) {
    return result >= 0 ||
           error_failed(error, "cannot %s %s: %s", action, subject, av_err2str(result));
}

char *libav_file_url(const char *path) {
    return av_asprintf("file:%s", path);
}
