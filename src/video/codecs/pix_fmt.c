#include "video/codecs/pix_fmt.h"

#include <string.h>

enum { PIX_FMTS_MAX = 128 };

typedef struct {
    enum AVPixelFormat items[PIX_FMTS_MAX];
    int count;
} PixFmtList;

int pix_fmt_bits(enum AVPixelFormat pix_fmt) {
    return av_pix_fmt_desc_get(pix_fmt)->comp[0].depth;
}

PixelFormat pix_fmt_source(enum AVPixelFormat pix_fmt) {
    if (pix_fmt == AV_PIX_FMT_YUV420P)
        return PIXELS_YUV420;
    return pix_fmt_bits(pix_fmt) > 8 ? PIXELS_RGBA16 : PIXELS_RGBA8;
}

static bool has_alpha(enum AVPixelFormat pix_fmt) {
    return av_pix_fmt_desc_get(pix_fmt)->flags & AV_PIX_FMT_FLAG_ALPHA;
}

// Whether convert_image() can fill it: colour, in samples that each have one or two bytes.
static bool is_writable(enum AVPixelFormat pix_fmt) {
    const AVPixFmtDescriptor *descriptor = av_pix_fmt_desc_get(pix_fmt);
    const uint64_t plain =
        AV_PIX_FMT_FLAG_BE | AV_PIX_FMT_FLAG_PLANAR | AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_ALPHA;
    if (!descriptor || (descriptor->flags & ~plain) || descriptor->nb_components < 3 ||
        descriptor->log2_chroma_w > 1 || descriptor->log2_chroma_h > 1 ||
        strncmp(descriptor->name, "xyz", 3) == 0)
        return false;
    const int bits = descriptor->comp[0].depth;
    for (int i = 0; i < descriptor->nb_components; i++)
        if (descriptor->comp[i].depth != bits ||
            descriptor->comp[i].shift != descriptor->comp[0].shift)
            return false;
    return bits >= 8 && bits <= 16;
}

static PixFmtList parse_list(const char *list) {
    PixFmtList formats = {0};
    char name[32];
    for (int used; list && sscanf(list, "%31s%n", name, &used) == 1; list += used)
        formats.items[formats.count++] = av_get_pix_fmt(name);
    return formats;
}

static const enum AVPixelFormat *supported_formats(const AVCodec *encoder) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
    const void *list = NULL;
    if (avcodec_get_supported_config(NULL, encoder, AV_CODEC_CONFIG_PIX_FORMAT, 0, &list, NULL) < 0)
        return NULL;
    return list;
#else
    return encoder->pix_fmts;
#endif
}

static PixFmtList writable_formats(const AVCodec *encoder) {
    PixFmtList formats = {0};
    const enum AVPixelFormat *list = supported_formats(encoder);
    for (; list && *list != AV_PIX_FMT_NONE && formats.count < PIX_FMTS_MAX; list++)
        if (is_writable(*list))
            formats.items[formats.count++] = *list;
    return formats;
}

static bool choose_named(const CodecInfo *codec, const FormatParams *params, const char *name,
                         enum AVPixelFormat *chosen, Error *error) {
    PixFmtList formats = writable_formats(codec->encoder);
    // WebP's own YUV is BT.601, so libwebp must do that conversion itself.
    if (formats.count == 0 || codec->encoder->id == AV_CODEC_ID_WEBP)
        formats = parse_list(codec->opaque);
    *chosen = av_get_pix_fmt(name);
    bool offered = false;
    for (int i = 0; i < formats.count; i++)
        offered |= formats.items[i] == *chosen;
    if (!offered) {
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s cannot be given pix_fmt=%s; use one of",
                  codec->name, name);
        for (int i = 0; i < formats.count; i++)
            error_append(error, " %s", av_get_pix_fmt_name(formats.items[i]));
        return false;
    }
    if (params->bits && params->bits != pix_fmt_bits(*chosen))
        return error_input(error, "pix_fmt=%s contradicts --bits %d; leave one out", name,
                           params->bits);
    return !params->alpha || has_alpha(*chosen) ||
           error_input(error, "pix_fmt=%s has no alpha, which this scene needs; leave it out",
                       name);
}

static bool refuse_bits(const CodecInfo *codec, const FormatParams *params,
                        const PixFmtList *formats, Error *error) {
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s%s cannot have %d bits; use --bits",
              codec->name, params->alpha ? " with alpha" : "", params->bits);
    unsigned seen = 0;
    for (int i = 0; i < formats->count; i++) {
        const int bits = pix_fmt_bits(formats->items[i]);
        if (!(seen >> bits & 1))
            error_append(error, "%s %d", seen ? " or" : "", bits);
        seen |= 1U << bits;
    }
    if (params->bits == 8 || params->bits == 10 || params->bits == 16)
        error_append(error, ", or --codec ffv1 in a .mkv");
    return false;
}

bool pix_fmt_choose(const CodecInfo *codec, const FormatParams *params, const char *name,
                    enum AVPixelFormat *chosen, Error *error) {
    if (name)
        return choose_named(codec, params, name, chosen, error);
    PixFmtList formats = parse_list(params->alpha ? codec->transparent : codec->opaque);
    if (!codec->opaque) {
        const PixFmtList offered = writable_formats(codec->encoder);
        if (offered.count == 0)
            return error_input(error,
                               "%s takes no colour pixels from main memory; use another --codec, "
                               "or pipe `-o -` into ffmpeg",
                               codec->name);
        for (int i = 0; i < offered.count; i++)
            if (has_alpha(offered.items[i]) == params->alpha)
                formats.items[formats.count++] = offered.items[i];
        if (formats.count == 0 && !params->alpha)
            formats = offered;
    }
    if (formats.count == 0)
        return error_input(error,
                           "%s cannot hold alpha, and the background is transparent; use .mov "
                           "(ProRes 4444), .webm (VP9), .png or .exr, or an opaque background",
                           codec->name);
    for (int i = 0; i < formats.count; i++) {
        *chosen = formats.items[i];
        if (!params->bits || params->bits == pix_fmt_bits(*chosen))
            return true;
    }
    return refuse_bits(codec, params, &formats, error);
}
