// What encoders are opened with. No NVENC is needed: this file's avcodec_open2() stands in for it.
#include <dirent.h>
#include <dlfcn.h>
#include <libavutil/opt.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "support/check.h"
#include "video/choose_format.h"
#include "video/codecs/av_encoder.h"

enum { GPU_WITH_NO_ENCODER = 2, GPU_OF_ANOTHER_MODEL = 3 };

static double number(AVCodecContext *context, const char *key) {
    double value;
    assert_true(av_opt_get_double(context, key, AV_OPT_SEARCH_CHILDREN, &value) >= 0);
    return value;
}

int avcodec_open2(AVCodecContext *avctx, const AVCodec *codec, AVDictionary **options) {
    if (!strstr(avctx->codec->name, "nvenc")) {
        int (*real)(AVCodecContext *, const AVCodec *, AVDictionary **);
        *(void **)&real = dlsym(RTLD_NEXT, "avcodec_open2");
        return real(avctx, codec, options);
    }
    avctx->extradata = av_mallocz(1 + AV_INPUT_BUFFER_PADDING_SIZE);
    assert_non_null(avctx->extradata);
    avctx->extradata_size = 1;
    avctx->extradata[0] = number(avctx, "gpu") == GPU_OF_ANOTHER_MODEL;
    return number(avctx, "gpu") == GPU_WITH_NO_ENCODER ? AVERROR(ENOSYS) : 0;
}

static OutputFormat *choose(const char *codec, double crf, const char *const *option,
                            int renderer) {
    if (!avcodec_find_encoder_by_name(codec))
        skip();
    const bool nvenc = strstr(codec, "nvenc") != NULL;
    const FormatParams params = {.path = "a.mp4",
                                 .codec = codec,
                                 .crf = crf,
                                 .options = option,
                                 .option_count = *option != NULL,
                                 .width = nvenc ? 1920 : 256,
                                 .height = nvenc ? 1080 : 144,
                                 .fps_numerator = 30,
                                 .fps_denominator = 1,
                                 .has_own_keyframes = renderer == 1,
                                 .keeps_header = renderer == 1};
    Error error;
    OutputFormat *format = format_choose(&params, false, &error);
    assert_ok(format, error);
    return format;
}

static AVCodecContext *open_encoder(const OutputFormat *format, int gpu) {
    Error error;
    AVCodecContext *context = av_encoder_open(format->config, gpu, false, &error);
    assert_ok(context, error);
    return context;
}

static void nvenc_gets_the_quality_and_gpu_that_were_asked_for(void **state) {
    (void)state;
    enum { CONSTQP, VBR, ANY = -1 };
    static const struct {
        const char *codec;
        double crf;
        const char *option;
        int gpu;
        const char *key;
        double expected;
    } CASES[] = {
        {"h264_nvenc", -1, "qp=20", 0, "rc", CONSTQP},
        {"h264_nvenc", -1, "qp=20", 0, "maxrate", 0},
        {"h264_nvenc", -1, NULL, 0, "rc", VBR},
        {"h264_nvenc", 0, NULL, 0, "cq", 1},
        {"h264_nvenc", 0, "cq=7", 0, "cq", 7},
        {"h264_nvenc", -1, NULL, 0, "maxrate", 93312000},
        {"hevc_nvenc", -1, NULL, 0, "tier", 1},
        {"hevc_nvenc", -1, "maxrate=9M", 0, "maxrate", 9e6},
        {"hevc_nvenc", -1, "level=4", 0, "maxrate", 0},
        {"hevc_nvenc", -1, "b=5M", 0, "maxrate", 0},
        {"hevc_nvenc", -1, NULL, 1 + 1, "gpu", 1},
        {"hevc_nvenc", -1, "gpu=5", 1 + 1, "gpu", 5},
        {"hevc_nvenc", -1, NULL, GPU_WITH_NO_ENCODER + 1, "gpu", ANY},
        {"hevc_nvenc", -1, NULL, GPU_OF_ANOTHER_MODEL + 1, "gpu", ANY},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        OutputFormat *format = choose(CASES[i].codec, CASES[i].crf, &CASES[i].option, 2);
        AVCodecContext *context = open_encoder(format, CASES[i].gpu);
        if (number(context, CASES[i].key) != CASES[i].expected)
            fail_msg("case %d: %s is %g", i, CASES[i].key, number(context, CASES[i].key));
        av_encoder_close(context, false);
        format_destroy(format);
    }
}

static void a_stored_job_keeps_its_settings(void **state) {
    (void)state;
    const char *none = NULL;
    OutputFormat *nvenc = choose("hevc_nvenc", 0, &none, 1),
                 *x265 = choose("libx265", -1, &none, 1);
    assert_string_equal(
        nvenc->settings.data,
        "mp4 1920x1080 bits=8 alpha=0 fps=30/1 hevc_nvenc yuv420p b=0 cq=0 preset=p5 rc=vbr");
    assert_string_equal(x265->settings.data,
                        "mp4 256x144 bits=8 alpha=0 fps=30/1 libx265 yuv420p crf=20 preset=medium "
                        "threads=2 x265-params=info=0:open-gop=0:log-level=none");
    AVCodecContext *context = open_encoder(nvenc, 0);
    assert_true(number(context, "cq") == 0 && number(context, "maxrate") == 0);
    av_encoder_close(context, false);
    format_destroy(nvenc);
    format_destroy(x265);
}

static int most_cores_of_any_thread(void) {
    DIR *threads = opendir("/proc/self/task");
    assert_non_null(threads);
    int most = 0;
    for (const struct dirent *entry; (entry = readdir(threads));) {
        cpu_set_t cores;
        if (sched_getaffinity((pid_t)strtol(entry->d_name, NULL, 10), sizeof cores, &cores) == 0)
            most = FFMAX(most, CPU_COUNT(&cores));
    }
    closedir(threads);
    return most;
}

static void x265_keeps_to_the_cores_of_the_process(void **state) {
    (void)state;
    const char *none = NULL;
    OutputFormat *format = choose("libx265", -1, &none, 2);
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    AVCodecContext *context = open_encoder(format, 0);
    assert_int_equal(most_cores_of_any_thread(), 1);
    av_encoder_close(context, false);
    format_destroy(format);
}

static int set_up(void **state) {
    (void)state;
    Error error;
    return libav_init(&error) ? 0 : -1;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nvenc_gets_the_quality_and_gpu_that_were_asked_for),
        cmocka_unit_test(a_stored_job_keeps_its_settings),
        cmocka_unit_test(x265_keeps_to_the_cores_of_the_process),
    };
    return cmocka_run_group_tests(tests, set_up, NULL);
}
