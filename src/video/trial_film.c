#include "video/trial_film.h"

#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/file.h"
#include "video/codecs/encoder_config.h"
#include "video/encoder.h"
#include "video/formats/container.h"
#include "video/join.h"
#include "video/probe.h"

// The picture is a grey of half alpha, which may come back off by so much.
#define ALPHA_TOLERANCE 0.2

static bool write_chunk(const OutputFormat *format, const char *path, Error *error) {
    Image image = {0};
    Encoder *encoder = NULL;
    bool ok =
        image_init(&image, format->pixels, format->params.width, format->params.height, error);
    if (ok)
        memset(image.planes[0], 0x80, image_bytes(&image));
    ok = ok &&
         (encoder = encoder_create(&(FileParams){format, path, .chunk = true}, NULL, error)) &&
         encoder_write(encoder, &image, error) && encoder_finish(encoder, error);
    encoder_destroy(encoder);
    image_release(&image);
    return ok;
}

static bool decode_first(const char *path, AVFrame *frame) {
    AVFormatContext *demuxer = NULL;
    AVCodecContext *decoder = NULL;
    AVPacket *packet = av_packet_alloc();
    bool ok = packet && avformat_open_input(&demuxer, path, NULL, NULL) >= 0 &&
              av_read_frame(demuxer, packet) >= 0;
    if (ok) {
        const AVCodecParameters *stream = demuxer->streams[0]->codecpar;
        // FFmpeg's own decoder of VP9 ignores its alpha.
        const AVCodec *codec = stream->codec_id == AV_CODEC_ID_VP9
                                   ? avcodec_find_decoder_by_name("libvpx-vp9")
                                   : avcodec_find_decoder(stream->codec_id);
        ok = codec && (decoder = avcodec_alloc_context3(codec)) &&
             avcodec_parameters_to_context(decoder, stream) >= 0 &&
             avcodec_open2(decoder, codec, NULL) >= 0 &&
             avcodec_send_packet(decoder, packet) >= 0 && avcodec_send_packet(decoder, NULL) >= 0 &&
             avcodec_receive_frame(decoder, frame) >= 0;
    }
    avcodec_free_context(&decoder);
    avformat_close_input(&demuxer);
    av_packet_free(&packet);
    return ok;
}

static bool has_kept_alpha(const char *path) {
    AVFrame *frame = av_frame_alloc();
    const AVPixFmtDescriptor *layout =
        frame && decode_first(path, frame) ? av_pix_fmt_desc_get(frame->format) : NULL;
    bool kept = layout && layout->flags & AV_PIX_FMT_FLAG_ALPHA && layout->nb_components == 4;
    if (kept && !(layout->flags & AV_PIX_FMT_FLAG_FLOAT)) {
        uint16_t alpha = 0;
        const uint8_t *planes[] = {frame->data[0], frame->data[1], frame->data[2], frame->data[3]};
        av_read_image_line(&alpha, planes, frame->linesize, layout, 0, 0, 3, 1, 0);
        kept = fabs(ldexp(alpha, -layout->comp[3].depth) - 0.5) < ALPHA_TOLERANCE;
    }
    av_frame_free(&frame);
    return kept;
}

static bool try_film(const OutputFormat *format, const char *chunk, const char *film,
                     Error *error) {
    const char *name = format->config->codec.name, *extension = format->container->extension;
    const char *const chunks[] = {chunk, chunk};
    Error cause = {.message = "frames are lost"};
    int frames = 0;
    if (!write_chunk(format, chunk, &cause) ||
        !join_chunks(&(FileParams){format, film, .chunk = false}, chunks, 2, &cause) ||
        !probe_frames(film, &frames, &cause) || frames != 2)
        return cancel_check(error) &&
               error_input(
                   error,
                   "a trial of %s in a %s file failed (%s); use another --codec or container", name,
                   extension, cause.message);
    return !format->params.alpha || has_kept_alpha(film) ||
           error_input(error,
                       "%s%s loses the alpha in a %s file, and the background is transparent; use "
                       ".mov (ProRes 4444), .webm (VP9), .png or .exr, or an opaque background",
                       name, format->params.option_count ? ", with these options," : "", extension);
}

bool trial_film_check(const OutputFormat *format, Error *error) {
    const int files[] = {memfd_create("chunk", MFD_CLOEXEC), memfd_create("film", MFD_CLOEXEC)};
    const Path chunk = path_format("/proc/self/fd/%d", files[0]),
               film = path_format("/proc/self/fd/%d", files[1]);
    // Where there are no files in memory, there is no trial.
    const bool ok = !file_exists(chunk.text) || !file_exists(film.text) ||
                    try_film(format, chunk.text, film.text, error);
    for (int i = 0; i < 2; i++)
        if (files[i] >= 0)
            close(files[i]);
    return ok;
}
