#include "video/formats/container.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"

// Matroska counts time in milliseconds. Browsers slow down GIF and WebP frames of 10 ms or less.
static const Container CONTAINERS[] = {
    {".mp4", .packet_writer = &MUXER_WRITER, .muxer = "mp4", .codec = "h264",
     .sound_codec = AV_CODEC_ID_AAC},
    {".mkv", .packet_writer = &MUXER_WRITER, .muxer = "matroska", .codec = "h264",
     .sound_codec = AV_CODEC_ID_FLAC, .max_fps = 1000},
    {".webm", .packet_writer = &MUXER_WRITER, .muxer = "webm", .codec = "vp9",
     .sound_codec = AV_CODEC_ID_OPUS, .max_fps = 1000},
    {".mov", .packet_writer = &MUXER_WRITER, .muxer = "mov", .codec = "prores",
     .sound_codec = AV_CODEC_ID_PCM_S16LE},
    {".y4m", .packet_writer = &Y4M_WRITER, .codec = "rawvideo", .one_codec = true},
    {".gif", .packet_writer = &MUXER_WRITER, .muxer = "gif", .codec = "gif", .one_codec = true,
     .animation = true, .max_fps = 50},
    {".webp", .packet_writer = &WEBP_WRITER, .codec = "webp", .one_codec = true, .animation = true,
     .max_fps = 90, .max_side = 16383},
    {".png", .write_image = png_write, .bits = {8, 16}, .pixels = {PIXELS_RGBA8, PIXELS_RGBA16}},
    {".jpg", .packet_writer = &JPEG_WRITER, .codec = "jpeg", .one_codec = true, .still = true},
    {".jpeg", .packet_writer = &JPEG_WRITER, .codec = "jpeg", .one_codec = true, .still = true},
    {".exr", .write_image = exr_write, .bits = {16, 32},
     .pixels = {PIXELS_RGBA_LINEAR, PIXELS_RGBA_LINEAR}},
    {".npy", .write_image = npy_write, .bits = {32, 32}, .pixels = {PIXELS_FIELD, PIXELS_FIELD}},
};

const Container *container_find(const char *path, Error *error) {
    const char *extension = strcmp(path, "-") == 0 ? ".y4m" : strrchr(path, '.');
    for (int i = 0; extension && i < COUNT_OF(CONTAINERS); i++)
        if (strcasecmp(extension, CONTAINERS[i].extension) == 0)
            return &CONTAINERS[i];
    error_set(error, STATUS_BAD_INPUT, (Location){.file = path},
              "the extension names no known format; use one of");
    for (int i = 0; i < COUNT_OF(CONTAINERS); i++)
        error_append(error, " %s", CONTAINERS[i].extension);
    return NULL;
}
