#include "video/format.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "video/layout.h"
#include "video/recipe.h"
#include "video/trial.h"

static bool names_a_sequence(const char *path) {
    for (const char *at = strchr(path, '%'); at; at = strchr(at + 1 + (at[1] == '%'), '%'))
        if (at[1 + strspn(at + 1, "0123456789")] == 'd')
            return true;
    return false;
}

static FormatKind choose_kind(const Container *container, const char *path, bool single) {
    if (strcmp(path, "-") == 0)
        return FORMAT_STREAM;
    if (container->write_picture || (container->animation && (single || names_a_sequence(path))))
        return FORMAT_IMAGE;
    return FORMAT_FILM;
}

static bool choose_picture(Format *format, Error *error) {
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

static bool check_limits(const Format *format, Error *error) {
    const FormatParams *params = &format->params;
    const Container *container = format->container;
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
static bool check_codec(const Format *format, Error *error) {
    const Container *container = format->container;
    const char *name = format->params.codec;
    Codec codec;
    const AVCodec *encoder;
    if (!name || !container->one_codec)
        return true;
    if (!codec_find(name, &codec, &encoder, error))
        return false;
    return strcmp(codec.name, container->codec) == 0 ||
           error_input(error, "%s cannot hold %s; leave --codec out, or write a %s file",
                       format->kind == FORMAT_STREAM ? "Y4M on standard output"
                                                     : container->extension,
                       codec.name, codec.home);
}

static bool choose_coding(Format *format, Error *error) {
    const FormatParams *params = &format->params;
    Coding *coding = &format->coding;
    const char *codec = params->codec ? params->codec : format->container->codec;
    if (!check_limits(format, error) || !check_codec(format, error) ||
        !coding_init(coding, codec, params, error))
        return false;
    if (coding->layout == AV_PIX_FMT_PAL8 && !format->container->animation)
        return error_input(error, "a %s file cannot hold gif; use .gif",
                           format->container->extension);
    format->bits = layout_bits(coding->layout);
    format->pixels = layout_source(coding->layout);
    // SVT-AV1 can be quietened only through the environment; 1 leaves it its errors.
    if (strcmp(coding->encoder->name, "libsvtav1") == 0 && setenv("SVT_LOG", "1", 0) != 0)
        return error_failed(error, "out of memory");
    // Opening an encoder takes a while, and the commonest case is known to work.
    const bool usual = strcmp(coding->encoder->name, "libx264") == 0 && !params->codec &&
                       !params->option_count && format->bits == 8;
    return usual || trial_run(format, error);
}

static bool describe(Format *format, Error *error) {
    const FormatParams *params = &format->params;
    const Coding *coding = &format->coding;
    Buffer *text = &format->settings;
    buffer_printf(text, "%s %dx%d bits=%d alpha=%d", format->container->extension + 1,
                  params->width, params->height, format->bits, params->alpha);
    if (coding->encoder)
        buffer_printf(text, " fps=%d/%d %s %s", coding->rate.num, coding->rate.den,
                      coding->encoder->name, av_get_pix_fmt_name(coding->layout));
    // A dictionary's order depends on its history and on the version of FFmpeg, so sort the keys.
    for (const char *last = "";;) {
        const AVDictionaryEntry *option = NULL, *next = NULL;
        while ((option = av_dict_get(coding->options, "", option, AV_DICT_IGNORE_SUFFIX)))
            if (strcmp(option->key, last) > 0 && (!next || strcmp(option->key, next->key) < 0))
                next = option;
        if (!next)
            return buffer_check(text, error);
        buffer_printf(text, " %s=%s", next->key, next->value);
        last = next->key;
    }
}

Format *format_choose(const FormatParams *params, bool single, Error *error) {
    libav_silence();
    const Container *container = container_find(params->path, error);
    Format *format = container ? memory_alloc(1, sizeof *format, error) : NULL;
    if (!format)
        return NULL;
    format->params = *params;
    format->container = container;
    format->kind = choose_kind(container, params->path, single);
    if ((container->write_picture ? choose_picture : choose_coding)(format, error) &&
        describe(format, error))
        return format;
    format_destroy(format);
    return NULL;
}

void format_destroy(Format *format) {
    if (!format)
        return;
    coding_release(&format->coding);
    buffer_release(&format->settings);
    free(format);
}

FormatKind format_kind(const Format *format) {
    return format->kind;
}

PixelFormat format_pixels(const Format *format) {
    return format->pixels;
}

const char *format_settings(const Format *format) {
    return buffer_text(&format->settings);
}
