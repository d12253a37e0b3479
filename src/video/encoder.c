#include "video/encoder.h"

#include <stdlib.h>

#include "base/memory.h"
#include "video/coder.h"

struct Encoder {
    EncoderParams params; // pointing at the copies below
    char *path, *title, *comment;
    Coder *coder;  // for packets
    Stream stream; // for a picture that the container writes itself
    int frames;
};

static bool keep(const char **text, char **copy, Error *error) {
    if (!*text)
        return true;
    *text = *copy = memory_copy_text(*text, error);
    return *copy != NULL;
}

static bool start(Encoder *encoder, Error *error) {
    EncoderParams *params = &encoder->params;
    if (!keep(&params->path, &encoder->path, error) ||
        !keep(&params->title, &encoder->title, error) ||
        !keep(&params->comment, &encoder->comment, error))
        return false;
    params->chunk &= params->format->kind == FORMAT_FILM;
    if (params->format->container->write_picture)
        return stream_create(&encoder->stream, params->path, error);
    encoder->coder = coder_create(params, NULL, error);
    return encoder->coder != NULL;
}

Encoder *encoder_create(const EncoderParams *params, Error *error) {
    Encoder *encoder = memory_alloc(1, sizeof *encoder, error);
    if (!encoder)
        return NULL;
    encoder->params = *params;
    if (start(encoder, error))
        return encoder;
    encoder_destroy(encoder);
    return NULL;
}

void encoder_destroy(Encoder *encoder) {
    if (!encoder)
        return;
    coder_destroy(encoder->coder);
    stream_release(&encoder->stream);
    free(encoder->path);
    free(encoder->title);
    free(encoder->comment);
    free(encoder);
}

bool encoder_write(Encoder *encoder, const Image *image, Error *error) {
    const Format *format = encoder->params.format;
    if (image->format != format->pixels || image->width != format->params.width ||
        image->height != format->params.height)
        return error_failed(error, "a frame does not match the format of %s", encoder->path);
    if (encoder->frames++ > 0 && format->kind == FORMAT_IMAGE)
        return error_failed(error, "%s can hold only one frame", encoder->path);
    if (encoder->coder)
        return coder_write(encoder->coder, image, error);
    return format->container->write_picture(&encoder->stream, &encoder->params, image, error) &&
           stream_check(&encoder->stream, error);
}

bool encoder_finish(Encoder *encoder, Error *error) {
    if (encoder->frames == 0)
        return error_failed(error, "%s has no frames", encoder->path);
    return encoder->coder ? coder_finish(encoder->coder, error)
                          : stream_finish(&encoder->stream, error);
}
