#include "video/encoder_probe.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "video/codecs/av_encoder.h"
#include "video/formats/container.h"
#include "video/formats/formats.h"

typedef struct {
    int file, saved; // descriptors, or -1
} StderrCapture;

static StderrCapture capture_start(void) {
    const StderrCapture capture = {memfd_create("notes", MFD_CLOEXEC),
                                   fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3)};
    if (capture.file >= 0 && capture.saved >= 0 && dup2(capture.file, STDERR_FILENO) >= 0)
        av_log_set_level(AV_LOG_WARNING);
    return capture;
}

static void capture_finish(StderrCapture capture, char *log, size_t size) {
    av_log_set_level(AV_LOG_QUIET);
    ssize_t length = 0;
    if (capture.saved >= 0) {
        dup2(capture.saved, STDERR_FILENO);
        close(capture.saved);
    }
    if (capture.file >= 0) {
        length = pread(capture.file, log, size - 1, 0);
        close(capture.file);
    }
    log[length > 0 ? length : 0] = '\0';
}

// Appends the first few lines, less labels such as "[libx264 @ 0x55d0c0] ".
static void append_reasons(Error *error, const char *log) {
    for (int line = 0; line < 3 && *log; line++) {
        const char *end = log + strcspn(log, "\n");
        const char *label = memrchr(log, '@', (size_t)(end - log));
        const char *label_end = label ? memchr(label, ']', (size_t)(end - label)) : NULL;
        const char *start = label_end ? label_end + 1 + strspn(label_end + 1, " ") : log;
        error_append(error, "%s%.*s", line ? " " : " (", (int)(end - start), start);
        log = end + strspn(end, "\n");
        if (line == 2 || !*log)
            error_append(error, ")");
    }
}

// A bad entry in a list such as x264-params earns only a warning.
static bool ignored_an_option(const char *log) {
    static const char *const SIGNS[] = {"Error parsing option", "Unknown option",
                                        "Invalid value for"};
    for (int i = 0; i < COUNT_OF(SIGNS); i++)
        if (strstr(log, SIGNS[i]))
            return true;
    return false;
}

static bool check_container(const OutputFormat *format, const AVCodecContext *context,
                            Error *error) {
    if (format->container->one_codec)
        return true;
    AVCodecParameters *parameters = av_encoder_parameters(context, error);
    if (!parameters)
        return false;
    const bool held = muxer_accepts(format, parameters);
    avcodec_parameters_free(&parameters);
    const CodecInfo *codec = &format->config->codec;
    const char *extension = format->container->extension;
    if (held)
        return true;
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "a %s file cannot hold %s%s; use %s", extension,
              codec->name, format->params.alpha ? " with alpha" : "",
              strcmp(codec->extension, extension) != 0 ? codec->extension : "another container");
    if (!format->params.alpha)
        error_append(error, ", or --codec %s", format->container->codec);
    return false;
}

bool encoder_probe(const OutputFormat *format, Error *error) {
    const EncoderConfig *config = format->config;
    char log[4096];
    const StderrCapture capture = capture_start();
    AVCodecContext *context = av_encoder_open(config, 0, true, error);
    const bool opened = context != NULL;
    const bool held = opened && check_container(format, context, error);
    av_encoder_close(context, false);
    capture_finish(capture, log, sizeof log);
    if (opened && !(held && ignored_an_option(log)))
        return held;
    if (opened)
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s does not accept an --encoder-option",
                  config->codec.encoder->name);
    const bool bad_option = error->status == STATUS_BAD_INPUT;
    error->status = STATUS_BAD_INPUT;
    append_reasons(error, log);
    if (bad_option)
        error_append(error, "; see `ffmpeg -h encoder=%s`", config->codec.encoder->name);
    else if (format->params.option_count || format->params.preset)
        error_append(error, "; check --preset and --encoder-option");
    else
        error_append(error, "; use %s",
                     config->codec.encoder == avcodec_find_encoder_by_name("libx264")
                         ? "--codec ffv1 in a .mkv"
                         : "--codec h264 in a .mp4");
    return false;
}
