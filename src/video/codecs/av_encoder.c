#include "video/codecs/av_encoder.h"

#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <pthread.h>
#include <string.h>

static void tag_colours(AVCodecContext *context, bool bt601) {
    const AVPixFmtDescriptor *descriptor = av_pix_fmt_desc_get(context->pix_fmt);
    const bool rgb = descriptor->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL);
    const bool jpeg = strncmp(descriptor->name, "yuvj", 4) == 0;
    context->color_primaries = AVCOL_PRI_BT709;
    context->color_trc = AVCOL_TRC_IEC61966_2_1;
    context->colorspace = rgb ? AVCOL_SPC_RGB : jpeg || bt601 ? AVCOL_SPC_BT470BG : AVCOL_SPC_BT709;
    context->color_range = rgb || jpeg ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
    if (descriptor->log2_chroma_w)
        context->chroma_sample_location = AVCHROMA_LOC_CENTER;
}

static bool set_option(AVCodecContext *context, const char *key, const char *value, Error *error) {
    return av_opt_set(context, key, value, AV_OPT_SEARCH_CHILDREN) >= 0 ||
           error_input(error, "%s does not accept %s=%s", context->codec->name, key, value);
}

static bool set_options(AVCodecContext *context, const AVDictionary *options, Error *error) {
    const AVDictionaryEntry *option = NULL;
    while ((option = av_dict_get(options, "", option, AV_DICT_IGNORE_SUFFIX)))
        if (!set_option(context, option->key, option->value, error))
            return false;
    return true;
}

static bool configure(AVCodecContext *context, const EncoderConfig *config, Error *error) {
    context->width = config->width;
    context->height = config->height;
    context->pix_fmt = config->pix_fmt;
    context->framerate = config->rate;
    context->time_base = av_inv_q(config->rate);
    context->sample_aspect_ratio = (AVRational){1, 1};
    context->field_order = AV_FIELD_PROGRESSIVE;
    if (config->keyframe_interval > 0)
        context->gop_size = config->keyframe_interval;
    tag_colours(context, config->is_bt601);
    if (!set_options(context, config->options, error) ||
        !set_options(context, config->corrections, error))
        return false;
    if (config->threads > 0)
        context->thread_count = config->threads;
    context->flags |= AV_CODEC_FLAG_GLOBAL_HEADER | AV_CODEC_FLAG_BITEXACT;
    return true;
}

// x265 writes to standard error by itself, not through libavutil.
static bool enable_x265_log(AVCodecContext *context, Error *error) {
    AVDictionary *params = NULL;
    if (av_opt_get_dict_val(context, "x265-params", AV_OPT_SEARCH_CHILDREN, &params) < 0)
        return true;
    int result = av_dict_set(&params, "log-level", "error", 0);
    if (result >= 0)
        result = av_opt_set_dict_val(context, "x265-params", params, AV_OPT_SEARCH_CHILDREN);
    av_dict_free(&params);
    return libav_check(result, "set", "x265-params", error);
}

// SVT-AV1 raises its caller to real-time priority if it may, and later threads would inherit that.
static int start(AVCodecContext *context) {
    int policy;
    struct sched_param priority;
    const bool known = pthread_getschedparam(pthread_self(), &policy, &priority) == 0;
    const int result = avcodec_open2(context, NULL, NULL);
    if (known)
        pthread_setschedparam(pthread_self(), policy, &priority);
    return result;
}

static bool choose_gpu(AVCodecContext *context, int gpu, Error *error) {
    return gpu == 0 || libav_check(av_opt_set_int(context, "gpu", gpu - 1, AV_OPT_SEARCH_CHILDREN),
                                   "set", "gpu", error);
}

static AVCodecContext *open_on(const EncoderConfig *config, int gpu, bool verbose, Error *error) {
    AVCodecContext *context = avcodec_alloc_context3(config->codec.encoder);
    const char *name = config->codec.encoder->name;
    if (!context)
        libav_check(AVERROR(ENOMEM), "start", name, error);
    else if (!configure(context, config, error) || !choose_gpu(context, gpu, error) ||
             (verbose && !enable_x265_log(context, error)) ||
             !libav_check(start(context), "start", name, error))
        avcodec_free_context(&context);
    return context;
}

static bool have_same_header(const AVCodecContext *a, const AVCodecContext *b) {
    return a->extradata_size == b->extradata_size &&
           (a->extradata_size == 0 ||
            memcmp(a->extradata, b->extradata, (size_t)a->extradata_size) == 0);
}

// NVENC takes the first GPU that it can. The one that draws is better, unless it has no encoder, is
// hidden from CUDA, or is of another model whose chunks could not be joined to the first one's.
AVCodecContext *av_encoder_open(const EncoderConfig *config, int gpu, bool verbose, Error *error) {
    AVCodecContext *first = open_on(config, 0, verbose, error);
    if (!first || gpu <= 1 || !config->codec.nvenc || av_dict_get(config->options, "gpu", NULL, 0))
        return first;
    Error ignored;
    AVCodecContext *own = open_on(config, gpu, verbose, &ignored);
    const bool usable = own && have_same_header(own, first);
    avcodec_free_context(usable ? &first : &own);
    return usable ? own : first;
}

static void encode_blank(AVCodecContext *context) {
    AVFrame *frame = av_frame_alloc();
    AVPacket *packet = av_packet_alloc();
    if (frame && packet) {
        frame->format = context->pix_fmt;
        frame->width = context->width;
        frame->height = context->height;
        frame->pts = 0;
    }
    if (frame && packet && av_frame_get_buffer(frame, 0) >= 0) {
        memset(frame->buf[0]->data, 0, frame->buf[0]->size);
        int result = avcodec_send_frame(context, frame);
        if (result >= 0)
            result = avcodec_send_frame(context, NULL);
        while (result >= 0)
            result = avcodec_receive_packet(context, packet);
    }
    av_packet_free(&packet);
    av_frame_free(&frame);
}

void av_encoder_close(AVCodecContext *context, bool fed) {
    // On closing, SVT-AV1 waits for its last packet: for ever, if there was no first. Later
    // versions also complain unless they were told of the end.
    if (context && !fed && strcmp(context->codec->name, "libsvtav1") == 0)
        encode_blank(context);
    avcodec_free_context(&context);
}

AVCodecParameters *av_encoder_parameters(const AVCodecContext *context, Error *error) {
    AVCodecParameters *parameters = avcodec_parameters_alloc();
    const int result =
        parameters ? avcodec_parameters_from_context(parameters, context) : AVERROR(ENOMEM);
    if (!libav_check(result, "start", context->codec->name, error))
        avcodec_parameters_free(&parameters);
    return parameters;
}
