#include "video/codecs/codec_table.h"

#include <libavutil/opt.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

#define X26X_PRESETS "ultrafast superfast veryfast faster fast medium slow slower veryslow placebo"
#define SPEEDS "0 1 2 3 4 5 6 7 8"

// A GeForce driver allows as few as three sessions on a whole machine.
#define NVENC                                                                                      \
    .options = "rc=vbr b=0", .takes_interval = true, .zero_is_automatic = true, .nvenc = true,     \
    .open_max = 2

// Thread counts are fixed wherever they change the result, so that chunks made on unlike machines
// are the same. For the same reason x265 must leave its description of the machine out (info=0).
static const CodecInfo CODECS[] = {
    {"h264", "libx264", ".mp4", .opaque = "yuv420p yuv420p10le", .crf_option = "crf", .crf = 18,
     .max_crf = 51, .preset_option = "preset", .preset = "medium", .fast_preset = "superfast",
     .presets = X26X_PRESETS, .options = "threads=4 x264-params=cpu-independent=1",
     .copies_frames = true, .takes_interval = true},
    {"hevc", "libx265", ".mp4", .opaque = "yuv420p yuv420p10le", .crf_option = "crf", .crf = 20,
     .max_crf = 51, .preset_option = "preset", .preset = "medium", .fast_preset = "ultrafast",
     .presets = X26X_PRESETS, .options = "threads=2 x265-params=info=0:open-gop=0:log-level=none",
     .takes_interval = true},
    {"av1", "libaom-av1", ".mp4", .opaque = "yuv420p yuv420p10le", .crf_option = "crf", .crf = 24,
     .max_crf = 63, .preset_option = "cpu-used", .preset = "6", .fast_preset = "8",
     .presets = SPEEDS, .options = "threads=4 row-mt=1 b=0", .takes_interval = true},
    // Quicker, but second: run as root, it gives its threads real-time priority. Opening or closing
    // one rewrites tables that all in the process share.
    {"av1", "libsvtav1", ".mp4", .opaque = "yuv420p yuv420p10le", .crf_option = "crf", .crf = 24,
     .max_crf = 63, .preset_option = "preset", .preset = "8", .fast_preset = "12",
     .zero_is_automatic = true, .open_max = 1, .takes_interval = true},
    {"vp9", "libvpx-vp9", ".webm", .opaque = "yuv420p yuv420p10le", .transparent = "yuva420p",
     .crf_option = "crf", .crf = 20, .max_crf = 63, .preset_option = "cpu-used", .preset = "3",
     .fast_preset = "5", .presets = SPEEDS, .options = "threads=4 row-mt=1 b=0",
     .takes_interval = true},
    {"vp8", "libvpx", ".webm", .opaque = "yuv420p", .crf_option = "crf", .crf = 10, .max_crf = 63,
     .preset_option = "cpu-used", .preset = "1", .fast_preset = "5", .presets = SPEEDS,
     .options = "threads=1 b=100M", .takes_interval = true},
    {"prores", "prores_ks", ".mov", .opaque = "yuv422p10le", .transparent = "yuva444p10le",
     .preset_option = "profile", .presets = "proxy lt standard hq 4444 4444xq",
     .options = "threads=0 thread_type=slice vendor=apl0 profile=hq",
     .alpha_options = "profile=4444", .all_keyframes = true},
    {"ffv1", "ffv1", ".mkv", .opaque = "bgr0 gbrp10le gbrp16le",
     .transparent = "bgra gbrap10le gbrap16le", .options = "threads=0 level=3 g=1 slicecrc=1",
     .all_keyframes = true},
    {"h264_nvenc", "h264_nvenc", ".mp4", .opaque = "yuv420p p010le", .crf_option = "cq", .crf = 19,
     .max_crf = 51, .preset_option = "preset", .preset = "p5", .fast_preset = "p1", NVENC},
    {"hevc_nvenc", "hevc_nvenc", ".mp4", .opaque = "yuv420p p010le", .crf_option = "cq", .crf = 21,
     .max_crf = 51, .preset_option = "preset", .preset = "p5", .fast_preset = "p1", NVENC},
    {"av1_nvenc", "av1_nvenc", ".mp4", .opaque = "yuv420p p010le", .crf_option = "cq", .crf = 24,
     .max_crf = 63, .preset_option = "preset", .preset = "p5", .fast_preset = "p1", NVENC},
    {"gif", "gif", ".gif", .opaque = "pal8", .transparent = "pal8", .all_keyframes = true},
    {"webp", "libwebp", ".webp", .opaque = "bgra", .transparent = "bgra", .options = "quality=90",
     .all_keyframes = true},
    // The quantiser is fixed at the finest, and then raised to `qmin`.
    {"jpeg", "mjpeg", ".jpg", .opaque = "yuvj444p", .crf_option = "qmin", .crf = 2, .max_crf = 31,
     .options = "threads=1 flags=+qscale global_quality=118", .zero_is_automatic = true,
     .all_keyframes = true},
    {"rawvideo", "rawvideo", ".y4m", .opaque = "yuv420p yuv420p10le yuv420p16le",
     .copies_frames = true, .all_keyframes = true},
};

static const char *own_option(const AVCodec *encoder, const char *name) {
    const AVClass *class = encoder->priv_class;
    return class && av_opt_find(&class, name, NULL, 0, AV_OPT_SEARCH_FAKE_OBJ) ? name : NULL;
}

// An encoder with no row keeps its own defaults, and runs on one thread so as to be repeatable.
// If it is another library's, nothing says that two can work side by side.
static CodecInfo describe(const AVCodec *encoder, const char *name) {
    // The row for JPEG stills is not for films of Motion JPEG.
    const bool has_row = encoder->id != AV_CODEC_ID_MJPEG || strcasecmp(name, "jpeg") == 0;
    for (int i = 0; i < COUNT_OF(CODECS); i++)
        if (has_row && strcmp(encoder->name, CODECS[i].encoder_name) == 0)
            return CODECS[i];
    const AVCodecDescriptor *descriptor = avcodec_descriptor_get(encoder->id);
    return (CodecInfo){encoder->name,
                       encoder->name,
                       ".mkv",
                       .crf_option = own_option(encoder, "crf"),
                       .crf = -1,
                       .max_crf = 255,
                       .preset_option = own_option(encoder, "preset"),
                       .alpha_options = encoder->id == AV_CODEC_ID_HAP ? "format=hap_alpha" : NULL,
                       .open_max = encoder->wrapper_name ? 1 : 0,
                       .all_keyframes =
                           descriptor && (descriptor->props & AV_CODEC_PROP_INTRA_ONLY)};
}

static const AVCodec *find_encoder(const char *name) {
    for (int i = 0; i < COUNT_OF(CODECS); i++) {
        const AVCodec *encoder = avcodec_find_encoder_by_name(CODECS[i].encoder_name);
        if (encoder && strcasecmp(name, CODECS[i].name) == 0)
            return encoder;
    }
    const AVCodec *encoder = avcodec_find_encoder_by_name(name);
    const AVCodecDescriptor *descriptor = avcodec_descriptor_get_by_name(name);
    return encoder || !descriptor ? encoder : avcodec_find_encoder(descriptor->id);
}

bool codec_find(const char *name, CodecInfo *codec, Error *error) {
    const AVCodec *encoder = find_encoder(strcasecmp(name, "h265") == 0 ? "hevc" : name);
    if (encoder && encoder->type == AVMEDIA_TYPE_VIDEO) {
        *codec = describe(encoder, name);
        codec->encoder = encoder;
        return true;
    }
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
              "this FFmpeg has no video encoder called '%s'; use --codec with", name);
    static const char *const USUAL[] = {"h264", "hevc", "av1", "vp9", "prores", "ffv1"};
    for (int i = 0; i < COUNT_OF(USUAL); i++)
        if (find_encoder(USUAL[i]))
            error_append(error, " %s,", USUAL[i]);
    error_append(error, " or a name from `ffmpeg -encoders`");
    return false;
}
