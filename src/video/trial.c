#include "video/trial.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "video/avcontext.h"
#include "video/muxer.h"

// Encoders give their reasons only on standard error, some through libavutil and some directly.
typedef struct {
    int notes, saved; // descriptors, or -1
} Listener;

static Listener listener_start(void) {
    const Listener listener = {memfd_create("notes", MFD_CLOEXEC),
                               fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3)};
    if (listener.notes >= 0 && listener.saved >= 0 && dup2(listener.notes, STDERR_FILENO) >= 0)
        av_log_set_level(AV_LOG_WARNING);
    return listener;
}

static void listener_finish(Listener listener, char *heard, size_t size) {
    libav_silence();
    ssize_t length = 0;
    if (listener.saved >= 0) {
        dup2(listener.saved, STDERR_FILENO);
        close(listener.saved);
    }
    if (listener.notes >= 0) {
        length = pread(listener.notes, heard, size - 1, 0);
        close(listener.notes);
    }
    heard[length > 0 ? length : 0] = '\0';
}

// Appends the first few lines, less labels such as "[libx264 @ 0x55d0c0] ".
static void append_reasons(Error *error, const char *heard) {
    for (int line = 0; line < 3 && *heard; line++) {
        const char *end = heard + strcspn(heard, "\n");
        const char *label = memrchr(heard, '@', (size_t)(end - heard));
        const char *label_end = label ? memchr(label, ']', (size_t)(end - label)) : NULL;
        const char *start = label_end ? label_end + 1 + strspn(label_end + 1, " ") : heard;
        error_append(error, "%s%.*s", line ? " " : " (", (int)(end - start), start);
        heard = end + strspn(end, "\n");
        if (line == 2 || !*heard)
            error_append(error, ")");
    }
}

// A bad entry in a list such as x264-params earns only a warning.
static bool ignored_an_option(const char *heard) {
    static const char *const SIGNS[] = {"Error parsing option", "Unknown option",
                                        "Invalid value for"};
    for (int i = 0; i < COUNT_OF(SIGNS); i++)
        if (strstr(heard, SIGNS[i]))
            return true;
    return false;
}

static bool check_container(const Format *format, const AVCodecContext *context, Error *error) {
    if (format->container->one_codec)
        return true;
    AVCodecParameters *parameters = avcontext_parameters(context, error);
    if (!parameters)
        return false;
    const bool held = muxer_accepts(format, parameters);
    avcodec_parameters_free(&parameters);
    const Codec *codec = &format->coding.codec;
    const char *extension = format->container->extension;
    if (held)
        return true;
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "a %s file cannot hold %s%s; use %s", extension,
              codec->name, format->params.alpha ? " with alpha" : "",
              strcmp(codec->home, extension) != 0 ? codec->home : "another container");
    if (!format->params.alpha)
        error_append(error, ", or --codec %s", format->container->codec);
    return false;
}

bool trial_run(const Format *format, Error *error) {
    const Coding *coding = &format->coding;
    char heard[4096];
    const Listener listener = listener_start();
    AVCodecContext *context = avcontext_open(coding, true, error);
    const bool opened = context != NULL;
    const bool held = opened && check_container(format, context, error);
    avcontext_close(context, false);
    listener_finish(listener, heard, sizeof heard);
    if (opened && !(held && ignored_an_option(heard)))
        return held;
    if (opened)
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s does not accept an --encoder-option",
                  coding->encoder->name);
    const bool bad_option = error->status == STATUS_BAD_INPUT;
    error->status = STATUS_BAD_INPUT;
    append_reasons(error, heard);
    if (bad_option)
        error_append(error, "; see `ffmpeg -h encoder=%s`", coding->encoder->name);
    else if (format->params.option_count || format->params.preset)
        error_append(error, "; check --preset and --encoder-option");
    else
        error_append(error, "; use %s",
                     coding->encoder == avcodec_find_encoder_by_name("libx264")
                         ? "--codec ffv1 in a .mkv"
                         : "--codec h264 in a .mp4");
    return false;
}
