// Preloaded, it makes x264 write another stream header, as another version might. With
// ENCODERS_FAIL set, no encoder opens at all.
#include <dlfcn.h>
#include <libavcodec/avcodec.h>
#include <stdlib.h>

int avcodec_open2(AVCodecContext *avctx, const AVCodec *codec, AVDictionary **options) {
    if (av_codec_is_encoder(avctx->codec)) {
        if (getenv("ENCODERS_FAIL"))
            return AVERROR(ENODEV);
        avctx->level = 51;
    }
    int (*real)(AVCodecContext *, const AVCodec *, AVDictionary **);
    *(void **)&real = dlsym(RTLD_NEXT, "avcodec_open2");
    return real(avctx, codec, options);
}
