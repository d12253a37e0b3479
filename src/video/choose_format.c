#include "video/choose_format.h"

#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "video/codecs/encoder_quirks.h"
#include "video/codecs/pix_fmt.h"
#include "video/encoder_probe.h"
#include "video/formats/container.h"
#include "video/trial_film.h"

static FormatKind choose_kind(const Container *container, const char *path, bool single) {
    if (strcmp(path, "-") == 0)
        return FORMAT_STREAM;
    if (container->write_image || container->still || (container->animation && single))
        return FORMAT_IMAGE;
    return FORMAT_FILM;
}

static bool choose_depth(OutputFormat *format, Error *error) {
    const FormatParams *params = &format->params;
    const Container *container = format->container;
    const char *extension = container->extension;
    const char *stray = params->codec && strcmp(params->codec, extension + 1) != 0 ? "--codec"
                        : params->crf >= 0                                         ? "--crf"
                        : params->preset                                           ? "--preset"
                        : params->option_count ? "--encoder-option"
                                               : NULL;
    if (stray)
        return error_input(error, "%s does not apply to a %s file; leave it out, or write a .mp4",
                           stray, extension);
    format->bits = params->bits ? params->bits : container->bits[0];
    for (int i = 0; i < 2; i++)
        if (format->bits == container->bits[i]) {
            format->pixels = container->pixels[i];
            return true;
        }
    if (container->bits[0] == container->bits[1])
        return error_input(error, "a %s file always has %d bits; leave --bits out", extension,
                           container->bits[0]);
    return error_input(error, "a %s file cannot have %d bits; use --bits %d or %d", extension,
                       format->bits, container->bits[0], container->bits[1]);
}

static bool check_limits(const OutputFormat *format, Error *error) {
    const FormatParams *params = &format->params;
    const Container *container = format->container;
    if (container->still && params->alpha)
        return error_input(error,
                           "a %s file cannot be transparent; use .png or .webp, or give "
                           "color.background an opaque colour",
                           container->extension);
    if (container->max_fps && format->kind == FORMAT_FILM &&
        params->fps_numerator > (int64_t)container->max_fps * params->fps_denominator)
        return error_input(error,
                           "a %s file cannot play at %g fps, only up to %d; use --set "
                           "video.fps=%d, or write a .mp4",
                           container->extension,
                           (double)params->fps_numerator / params->fps_denominator,
                           container->max_fps, container->max_fps);
    if (container->max_side && FFMAX(params->width, params->height) > container->max_side)
        return error_at(error, params->size_location,
                        "a %s file holds up to %d pixels a side, not %dx%d; use .png",
                        container->extension, container->max_side, params->width, params->height);
    return true;
}

// A file that holds one codec accepts that codec's name or its encoder's.
static bool check_codec(const OutputFormat *format, Error *error) {
    const Container *container = format->container;
    const char *name = format->params.codec;
    CodecInfo codec;
    if (!name || !container->one_codec)
        return true;
    if (!codec_find(name, &codec, error))
        return false;
    return strcmp(codec.name, container->codec) == 0 ||
           error_input(error, "%s cannot hold %s; leave --codec out, or write a %s file",
                       format->kind == FORMAT_STREAM ? "Y4M on standard output"
                                                     : container->extension,
                       codec.name, codec.extension);
}

static bool choose_encoder(OutputFormat *format, Error *error) {
    const FormatParams *params = &format->params;
    const char *codec = params->codec ? params->codec : format->container->codec;
    if (!check_limits(format, error) || !check_codec(format, error))
        return false;
    const EncoderConfig *config = format->config = encoder_config_create(codec, params, error);
    if (!config || !encoder_quirks_apply(format->config, params, error))
        return false;
    if (config->pix_fmt == AV_PIX_FMT_PAL8 && !format->container->animation)
        return error_input(error, "a %s file cannot hold gif; use .gif",
                           format->container->extension);
    format->bits = pix_fmt_bits(config->pix_fmt);
    format->pixels = pix_fmt_source(config->pix_fmt);
    // The pack pass's YUV is BT.709.
    if (format->pixels == PIXELS_YUV420 && config->is_bt601)
        format->pixels = PIXELS_RGBA8;
    format->predicts = !config->codec.all_keyframes;
    format->on_gpu =
        config->codec.encoder->capabilities & (AV_CODEC_CAP_HARDWARE | AV_CODEC_CAP_HYBRID);
    const enum AVCodecID id = config->codec.encoder->id;
    format->is_hungry = !format->on_gpu &&
                        (id == AV_CODEC_ID_HEVC || id == AV_CODEC_ID_VP9 || id == AV_CODEC_ID_AV1);
    format->encoders_max = config->codec.open_max;
    format->most_threads = encoder_config_most_threads(config, params);
    // Opening an encoder takes a while, and the commonest case is known to work.
    const bool usual = strcmp(config->codec.encoder->name, "libx264") == 0 && !params->codec &&
                       !params->option_count && format->bits == 8;
    // So are the codecs that have a row, in their own containers.
    const bool is_known =
        format->container->one_codec ||
        (config->codec.opaque &&
         !(params->alpha && (params->option_count ||
                             strcmp(config->codec.extension, format->container->extension) != 0)));
    return usual || !params->probe ||
           (encoder_probe(format, error) && (is_known || trial_film_check(format, error)));
}

static bool describe(OutputFormat *format, Error *error) {
    const FormatParams *params = &format->params;
    const EncoderConfig *config = format->config;
    Buffer *text = &format->settings;
    buffer_printf(text, "%s %dx%d bits=%d alpha=%d", format->container->extension + 1,
                  params->width, params->height, format->bits, params->alpha);
    if (!config)
        return buffer_check(text, error);
    buffer_printf(text, " fps=%d/%d %s %s", config->rate.num, config->rate.den,
                  config->codec.encoder->name, av_get_pix_fmt_name(config->pix_fmt));
    if (params->plays > 0)
        buffer_printf(text, " plays=%d", params->plays);

    // A dictionary's order depends on its history and on the version of FFmpeg, so sort the keys.
    for (const char *last = "";;) {
        const AVDictionaryEntry *option = NULL, *next = NULL;
        while ((option = av_dict_get(config->options, "", option, AV_DICT_IGNORE_SUFFIX)))
            if (strcmp(option->key, last) > 0 && (!next || strcmp(option->key, next->key) < 0))
                next = option;
        if (!next)
            return buffer_check(text, error);
        buffer_printf(text, " %s=%s", next->key, next->value);
        last = next->key;
    }
}

static bool check_plays(const OutputFormat *format, Error *error) {
    return format->params.plays == 0 ||
           (format->container->animation && format->kind == FORMAT_FILM) ||
           error_input(error, "--plays is for a film in a .gif or .webp file; leave it out");
}

OutputFormat *format_choose(const FormatParams *params, bool single, Error *error) {
    const Container *container = container_find(params->path, error);
    OutputFormat *format = container ? memory_alloc(1, sizeof *format, error) : NULL;
    if (!format)
        return NULL;
    format->params = *params;
    format->container = container;
    format->kind = choose_kind(container, params->path, single);
    if (check_plays(format, error) &&
        (container->write_image ? choose_depth : choose_encoder)(format, error) &&
        describe(format, error))
        return format;
    format_destroy(format);
    return NULL;
}

void format_destroy(OutputFormat *format) {
    if (!format)
        return;
    encoder_config_destroy(format->config);
    buffer_release(&format->settings);
    free(format);
}

bool format_recognises(const char *path) {
    Error ignored;
    return container_find(path_extension(path), &ignored) != NULL;
}
