#include "video/codecs/encoder_config.h"

#include <libavutil/avstring.h>
#include <libavutil/imgutils.h>
#include <libavutil/opt.h>
#include <string.h>

#include "base/memory.h"
#include "video/codecs/pix_fmt.h"
#include "video/codecs/side_files.h"

enum { FULL_HD = 1920 * 1088 };

// x264's own. A low frame rate is no reason for more keyframes than that gives.
enum { KEYFRAME_INTERVAL_MIN = 250 };

// Each of x264's threads takes a frame, some rows behind the frame that it predicts from.
enum { ROWS_PER_THREAD = 45, USUAL_THREADS = 4, THREADS_MAX = 16 };

// For an encoder with no row and no CRF, in bits a second: more is cleaner, and larger.
// libavcodec's own default, 200 kbit/s, would ruin any picture.
static const double BITS_PER_PIXEL = 0.5, BIT_RATE_MIN = 2e6, BIT_RATE_MAX = 2e9;

static bool is_listed(const char *word, const char *list) {
    return !strchr(word, ' ') && av_match_list(word, list, ' ');
}

// The last value that the user gave to an option, or NULL.
static const char *given(const FormatParams *params, const char *key) {
    const char *value = NULL, *rest;
    for (int i = 0; i < params->option_count; i++)
        if (av_strstart(params->options[i], key, &rest) && *rest == '=')
            value = rest + 1;
    return value;
}

// Lists such as x264-params are added to, so that the user's entries do not displace ours.
static bool set_option(EncoderConfig *config, const char *key, const char *value, Error *error) {
    const bool extend = strstr(key, "-params") && av_dict_get(config->options, key, NULL, 0);
    int result = extend ? av_dict_set(&config->options, key, ":", AV_DICT_APPEND) : 0;
    if (result >= 0)
        result = av_dict_set(&config->options, key, value, extend ? AV_DICT_APPEND : 0);
    return libav_check(result, "set", key, error);
}

static bool set_options(EncoderConfig *config, const char *list, Error *error) {
    return !list || libav_check(av_dict_parse_string(&config->options, list, "=", " ", 0), "set",
                                list, error);
}

static bool choose_quality(EncoderConfig *config, const FormatParams *params, Error *error) {
    const CodecInfo *codec = &config->codec;
    if (params->crf >= 0 && !codec->crf_option)
        return error_input(error, "%s has no --crf; leave it out%s", codec->name,
                           config->codec.encoder->id == AV_CODEC_ID_WEBP
                               ? ", and use --encoder-option quality=0..100"
                               : ", or use h264, hevc, av1 or vp9");
    if (params->crf >= 0 && params->crf > codec->max_crf)
        return error_input(error, "--crf %g is out of range; %s takes 0 to %g", params->crf,
                           codec->name, codec->max_crf);
    // A default CRF would overrule a bit rate or quantiser that the user asked for.
    const bool other_control = given(params, "b") || given(params, "qp");
    const double crf = params->crf >= 0 ? params->crf : other_control ? -1 : codec->crf;
    char value[32];
    if (codec->crf_option && crf >= 0) {
        snprintf(value, sizeof value, "%g", crf);
        return set_option(config, codec->crf_option, value, error);
    }
    if (codec->opaque || codec->crf_option || other_control)
        return true;
    const double rate = BITS_PER_PIXEL * av_q2d(config->rate) * config->width * config->height;
    snprintf(value, sizeof value, "%.0f", FFMIN(FFMAX(rate, BIT_RATE_MIN), BIT_RATE_MAX));
    return set_option(config, "b", value, error);
}

static bool choose_preset(EncoderConfig *config, const FormatParams *params, Error *error) {
    const CodecInfo *codec = &config->codec;
    const char *preset = params->preset;
    if (preset && !codec->preset_option)
        return error_input(error, "%s has no --preset; leave it out", codec->name);
    if (preset && codec->presets && !is_listed(preset, codec->presets))
        return error_input(error, "%s has no preset '%s'; use one of %s", codec->name, preset,
                           codec->presets);
    if (!preset)
        preset = params->fast_preset ? codec->fast_preset : codec->preset;
    return !preset || set_option(config, codec->preset_option, preset, error);
}

static bool is_x264(const EncoderConfig *config) {
    return strcmp(config->codec.encoder->name, "libx264") == 0;
}

static bool is_large(const EncoderConfig *config) {
    return (int64_t)config->width * config->height > FULL_HD;
}

// The 40 frames that x264 holds to look ahead are most of the program's memory: over a gigabyte at
// 4K. Half as many compress nearly as well.
static bool limit_lookahead(EncoderConfig *config, Error *error) {
    const AVDictionaryEntry *preset = av_dict_get(config->options, "preset", NULL, 0);
    if (!is_x264(config) || !preset || !is_listed(preset->value, "faster fast medium"))
        return true;
    return set_option(config, "rc-lookahead", is_large(config) ? "10" : "20", error);
}

static bool has_option(const AVCodec *encoder, const char *key) {
    const AVClass *general = avcodec_get_class(), *own = encoder->priv_class;
    const int kind = AV_OPT_FLAG_ENCODING_PARAM | AV_OPT_FLAG_VIDEO_PARAM;
    return av_opt_find(&general, key, NULL, kind, AV_OPT_SEARCH_FAKE_OBJ) ||
           (own && av_opt_find(&own, key, NULL, 0, AV_OPT_SEARCH_FAKE_OBJ));
}

static bool add_user_option(EncoderConfig *config, const char *option, Error *error) {
    const char *equals = strchr(option, '=');
    if (!equals || equals == option)
        return error_input(error, "--encoder-option takes KEY=VALUE, not '%s'", option);
    char key[64];
    snprintf(key, sizeof key, "%.*s", (int)(equals - option), option);
    if (strcmp(key, "pix_fmt") == 0)
        return true;
    if (is_listed(key, "colorspace color_range chroma_sample_location"))
        return error_input(error, "--encoder-option %s would mislabel the pixels; leave it out",
                           option);
    if (!side_files_check(key, equals + 1, error))
        return false;
    const char *name = config->codec.encoder->name;
    if (!has_option(config->codec.encoder, key))
        return error_input(error, "%s has no option '%s'; `ffmpeg -h encoder=%s` lists them", name,
                           key, name);
    return set_option(config, key, equals + 1, error);
}

// ProRes is told its chroma sampling twice, by profile and by pixel format: keep them in step.
static bool match_prores_profile(EncoderConfig *config, const FormatParams *params, Error *error) {
    const AVDictionaryEntry *profile = av_dict_get(config->options, "profile", NULL, 0);
    if (config->codec.encoder->id != AV_CODEC_ID_PRORES || !profile)
        return true;
    if (is_listed(profile->value, "4 5 4444 4444xq"))
        config->codec.opaque = "yuv444p10le";
    else if (params->alpha)
        return error_input(error, "ProRes %s has no alpha; use --preset 4444", profile->value);
    return true;
}

static bool check_size(const EncoderConfig *config, Location location, Error *error) {
    const int width = config->width, height = config->height;
    if (av_image_check_size((unsigned)width, (unsigned)height, 0, NULL) < 0)
        return error_at(error, location, "%dx%d is too large for FFmpeg; use .png or .exr", width,
                        height);
    const AVPixFmtDescriptor *descriptor = av_pix_fmt_desc_get(config->pix_fmt);
    const int across = 1 << descriptor->log2_chroma_w, down = 1 << descriptor->log2_chroma_h;
    if (width % across == 0 && height % down == 0)
        return true;
    return error_at(error, location, "the size %dx%d is odd, and %s needs an even %s; use %dx%d",
                    width, height, down > 1 ? "4:2:0 video" : "4:2:2 video",
                    down > 1 ? "width and height" : "width", FFALIGN(width, across),
                    FFALIGN(height, down));
}

static bool configure(EncoderConfig *config, const char *codec, const FormatParams *params,
                      Error *error) {
    *config = (EncoderConfig){.width = params->width, .height = params->height};
    av_reduce(&config->rate.num, &config->rate.den, params->fps_numerator, params->fps_denominator,
              INT_MAX);
    if (!codec_find(codec, &config->codec, error) ||
        !set_options(config, config->codec.options, error) ||
        !set_options(config, params->alpha ? config->codec.alpha_options : NULL, error) ||
        !choose_quality(config, params, error) || !choose_preset(config, params, error) ||
        !limit_lookahead(config, error))
        return false;
    if (!params->has_own_keyframes && config->codec.takes_interval)
        config->keyframe_interval = FFMAX(format_keyframe_frames(params), KEYFRAME_INTERVAL_MIN);
    for (int i = 0; i < params->option_count; i++)
        if (!add_user_option(config, params->options[i], error))
            return false;
    return match_prores_profile(config, params, error) &&
           pix_fmt_choose(&config->codec, params, given(params, "pix_fmt"), &config->pix_fmt,
                          error) &&
           check_size(config, params->size_location, error);
}

EncoderConfig *encoder_config_create(const char *codec, const FormatParams *params, Error *error) {
    EncoderConfig *config = memory_alloc(1, sizeof *config, error);
    if (config && configure(config, codec, params, error))
        return config;
    encoder_config_destroy(config);
    return NULL;
}

int encoder_config_most_threads(const EncoderConfig *config, const FormatParams *params) {
    const int threads = FFMIN(config->height / ROWS_PER_THREAD, THREADS_MAX);
    return is_x264(config) && !is_large(config) && !given(params, "threads") &&
                   threads > USUAL_THREADS
               ? threads
               : 0;
}

void encoder_config_destroy(EncoderConfig *config) {
    if (!config)
        return;
    av_dict_free(&config->options);
    av_dict_free(&config->corrections);
    free(config);
}
