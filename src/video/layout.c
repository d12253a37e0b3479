#include "video/layout.h"

#include <string.h>

enum { MAX_LAYOUTS = 128 };

typedef struct {
    enum AVPixelFormat items[MAX_LAYOUTS];
    int count;
} Layouts;

int layout_bits(enum AVPixelFormat layout) {
    return av_pix_fmt_desc_get(layout)->comp[0].depth;
}

PixelFormat layout_source(enum AVPixelFormat layout) {
    if (layout == AV_PIX_FMT_YUV420P)
        return PIXELS_YUV420;
    return layout_bits(layout) > 8 ? PIXELS_RGBA16 : PIXELS_RGBA8;
}

static bool has_alpha(enum AVPixelFormat layout) {
    return av_pix_fmt_desc_get(layout)->flags & AV_PIX_FMT_FLAG_ALPHA;
}

// Whether convert_image() can fill it: colour, in samples that each have one or two bytes.
static bool is_writable(enum AVPixelFormat layout) {
    const AVPixFmtDescriptor *about = av_pix_fmt_desc_get(layout);
    const uint64_t plain =
        AV_PIX_FMT_FLAG_BE | AV_PIX_FMT_FLAG_PLANAR | AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_ALPHA;
    if (!about || (about->flags & ~plain) || about->nb_components < 3 || about->log2_chroma_w > 1 ||
        about->log2_chroma_h > 1 || strncmp(about->name, "xyz", 3) == 0)
        return false;
    const int bits = about->comp[0].depth;
    for (int i = 0; i < about->nb_components; i++)
        if (about->comp[i].depth != bits || about->comp[i].shift != about->comp[0].shift)
            return false;
    return bits >= 8 && bits <= 16;
}

static Layouts parse_layouts(const char *list) {
    Layouts layouts = {0};
    char name[32];
    for (int used; list && sscanf(list, "%31s%n", name, &used) == 1; list += used)
        layouts.items[layouts.count++] = av_get_pix_fmt(name);
    return layouts;
}

static const enum AVPixelFormat *encoder_layouts(const AVCodec *encoder) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
    const void *list = NULL;
    if (avcodec_get_supported_config(NULL, encoder, AV_CODEC_CONFIG_PIX_FORMAT, 0, &list, NULL) < 0)
        return NULL;
    return list;
#else
    return encoder->pix_fmts;
#endif
}

static Layouts offered_layouts(const AVCodec *encoder) {
    Layouts layouts = {0};
    const enum AVPixelFormat *list = encoder_layouts(encoder);
    for (; list && *list != AV_PIX_FMT_NONE && layouts.count < MAX_LAYOUTS; list++)
        if (is_writable(*list))
            layouts.items[layouts.count++] = *list;
    return layouts;
}

static bool choose_named(Coding *coding, const FormatParams *params, const char *name,
                         Error *error) {
    Layouts layouts = offered_layouts(coding->encoder);
    // WebP's own YUV is BT.601, so libwebp must do that conversion itself.
    if (layouts.count == 0 || coding->encoder->id == AV_CODEC_ID_WEBP)
        layouts = parse_layouts(coding->codec.opaque);
    coding->layout = av_get_pix_fmt(name);
    bool offered = false;
    for (int i = 0; i < layouts.count; i++)
        offered |= layouts.items[i] == coding->layout;
    if (!offered) {
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s cannot be given pix_fmt=%s; use one of",
                  coding->codec.name, name);
        for (int i = 0; i < layouts.count; i++)
            error_append(error, " %s", av_get_pix_fmt_name(layouts.items[i]));
        return false;
    }
    if (params->bits && params->bits != layout_bits(coding->layout))
        return error_input(error, "pix_fmt=%s contradicts --bits %d; leave one out", name,
                           params->bits);
    return !params->alpha || has_alpha(coding->layout) ||
           error_input(error, "pix_fmt=%s has no alpha, which this scene needs; leave it out",
                       name);
}

static bool refuse_bits(const Coding *coding, const FormatParams *params, const Layouts *layouts,
                        Error *error) {
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s%s cannot have %d bits; use --bits",
              coding->codec.name, params->alpha ? " with alpha" : "", params->bits);
    unsigned seen = 0;
    for (int i = 0; i < layouts->count; i++) {
        const int bits = layout_bits(layouts->items[i]);
        if (!(seen >> bits & 1))
            error_append(error, "%s %d", seen ? " or" : "", bits);
        seen |= 1U << bits;
    }
    if (params->bits == 8 || params->bits == 10 || params->bits == 16)
        error_append(error, ", or --codec ffv1 in a .mkv");
    return false;
}

bool layout_choose(Coding *coding, const FormatParams *params, const char *name, Error *error) {
    const Codec *codec = &coding->codec;
    if (name)
        return choose_named(coding, params, name, error);
    Layouts layouts = parse_layouts(params->alpha ? codec->transparent : codec->opaque);
    if (!codec->opaque) {
        const Layouts offered = offered_layouts(coding->encoder);
        if (offered.count == 0)
            return error_input(error,
                               "%s takes no colour pixels from main memory; use another --codec, "
                               "or pipe `-o -` into ffmpeg",
                               codec->name);
        for (int i = 0; i < offered.count; i++)
            if (has_alpha(offered.items[i]) == params->alpha)
                layouts.items[layouts.count++] = offered.items[i];
        if (layouts.count == 0 && !params->alpha)
            layouts = offered;
    }
    if (layouts.count == 0)
        return error_input(error,
                           "%s cannot hold alpha, and the background is transparent; use .mov "
                           "(ProRes 4444), .webm (VP9), .png or .exr, or an opaque background",
                           codec->name);
    for (int i = 0; i < layouts.count; i++) {
        coding->layout = layouts.items[i];
        if (!params->bits || params->bits == layout_bits(coding->layout))
            return true;
    }
    return refuse_bits(coding, params, &layouts, error);
}
