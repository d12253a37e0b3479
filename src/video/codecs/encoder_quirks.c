#include "video/codecs/encoder_quirks.h"

#include <libavutil/avstring.h>
#include <libavutil/pixdesc.h>
#include <stdlib.h>
#include <string.h>

#include "video/codecs/x265_pool.h"

// NVENC holds constant quality under `maxrate` or, with none, under the limit of the lowest level
// that fits the picture: 12 to 30 Mb/s. A higher ceiling raises the level, which fewer players
// take; the greatest here fits level 5.2.
static const double CEILING_BITS_PER_PIXEL = 1.5, CEILING_MIN = 40e6, CEILING_MAX = 200e6;

static const char *option(const EncoderConfig *config, const char *key) {
    const AVDictionaryEntry *entry = av_dict_get(config->options, key, NULL, 0);
    return entry ? entry->value : NULL;
}

static bool correct(EncoderConfig *config, const char *key, const char *value, Error *error) {
    return libav_check(av_dict_set(&config->corrections, key, value, AV_DICT_APPEND), "set", key,
                       error);
}

// The user's own `pools` comes later in the list, and wins.
static bool fix_x265_pool(EncoderConfig *config, bool keep_header, Error *error) {
    const char *list = option(config, "x265-params");
    return !list || (correct(config, "x265-params", x265_pool_entry(keep_header), error) &&
                     correct(config, "x265-params", list, error));
}

static bool raise_zero_crf(EncoderConfig *config, const FormatParams *params, Error *error) {
    const CodecInfo *codec = &config->codec;
    return !codec->zero_is_automatic || params->crf < 0 ||
           strtod(option(config, codec->crf_option), NULL) >= 1 ||
           correct(config, codec->crf_option, "1", error);
}

static bool correct_nvenc_rate(EncoderConfig *config, Error *error) {
    if (strcmp(option(config, "rc"), "vbr") != 0)
        return true;
    // Under rc=vbr, `qp` is ignored.
    if (option(config, "qp"))
        return option(config, "cq") || correct(config, "rc", "constqp", error);
    if (!option(config, "cq") || option(config, "maxrate") || option(config, "level"))
        return true;
    const double rate =
        CEILING_BITS_PER_PIXEL * av_q2d(config->rate) * config->width * config->height;
    const int64_t ceiling = (int64_t)av_clipd(rate, CEILING_MIN, CEILING_MAX);
    // The high tier allows such rates at a lower level. H.264 has no tiers.
    return libav_check(av_dict_set_int(&config->corrections, "maxrate", ceiling, 0), "set",
                       "maxrate", error) &&
           (config->codec.encoder->id == AV_CODEC_ID_H264 || option(config, "tier") ||
            correct(config, "tier", "1", error));
}

static bool needs_bt601(const EncoderConfig *config) {
    const AVPixFmtDescriptor *descriptor = av_pix_fmt_desc_get(config->pix_fmt);
    return !(descriptor->flags & AV_PIX_FMT_FLAG_RGB) &&
           !av_strstart(descriptor->name, "yuvj", NULL) &&
           av_match_name(avcodec_get_name(config->codec.encoder->id),
                         "vp8,theora,webp,mjpeg,speedhq");
}

bool encoder_quirks_apply(EncoderConfig *config, const FormatParams *params, Error *error) {
    const bool keep_header = params->keeps_header;
    if (!fix_x265_pool(config, keep_header, error))
        return false;
    config->is_bt601 = !keep_header && needs_bt601(config);
    // Theora codes a repeated frame as an empty packet, which is lost in Matroska. A keyframe is
    // never empty.
    if (config->codec.encoder->id == AV_CODEC_ID_THEORA && !correct(config, "g", "1", error))
        return false;
    // A JPEG's quality is in no header that chunks share.
    if (keep_header && config->codec.encoder->id != AV_CODEC_ID_MJPEG)
        return true;
    return raise_zero_crf(config, params, error) &&
           (!config->codec.nvenc || correct_nvenc_rate(config, error));
}
