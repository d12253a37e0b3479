#include "video/libav.h"

#include <libavutil/avstring.h>

void libav_silence(void) {
    // The level is a plain global, which encoding threads read: write it only to change it.
    if (av_log_get_level() != AV_LOG_QUIET)
        av_log_set_level(AV_LOG_QUIET);
}

bool libav_check(int result, const char *action, const char *subject, Error *error) {
    return result >= 0 ||
           error_failed(error, "cannot %s %s: %s", action, subject, av_err2str(result));
}

char *libav_file_url(const char *path) {
    return av_asprintf("file:%s", path);
}
