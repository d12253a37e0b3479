#include "video/exr.h"

#include <libavutil/avstring.h>
#include <libavutil/intfloat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "video/recipe.h"

enum { VERSION = 2, BAND = 16, ZIP_COMPRESSION = 3, HALF = 1, FLOAT = 2, CHANNEL_ENTRY = 18 };

enum { MAX_PIECE = 255 };
static const char COMMENT_PREFIX[] = "comment";

// Channels are stored in alphabetical order, which is that of RGBA backwards.
static const char *const CHANNEL_NAMES[] = {"R", "G", "B", "A"};

typedef struct {
    int channels, sample_bytes;
    uint8_t *raw, *shuffled, *packed; // each with room for one band
} Band;

static uint32_t half_of(float value) {
    const uint32_t sign = av_float2int(value) >> 16 & 0x8000;
    const float size = fminf(fabsf(value), 65504);
    if (size < 0x1p-14F)
        return sign | (uint32_t)lrintf(size * 0x1p24F);
    // Round the 13 bits that go, and move the exponent's bias from 127 to 15.
    return sign | (((av_float2int(size) + 0x1000) >> 13) - (112 << 10));
}

static void put_attribute(Stream *stream, const char *name, const char *type, size_t size) {
    stream_put(stream, name, strlen(name) + 1);
    stream_put(stream, type, strlen(type) + 1);
    stream_put_number(stream, size, 4);
}

static void put_floats(Stream *stream, const char *name, const char *type, const float *values,
                       int count) {
    put_attribute(stream, name, type, 4 * (size_t)count);
    for (int i = 0; i < count; i++)
        stream_put_number(stream, av_float2int(values[i]), 4);
}

static void put_window(Stream *stream, const char *name, const Image *image) {
    put_attribute(stream, name, "box2i", 16);
    stream_put_number(stream, 0, 8);
    stream_put_number(stream, (uint64_t)image->width - 1, 4);
    stream_put_number(stream, (uint64_t)image->height - 1, 4);
}

// FFmpeg 5 cannot read a file that has a longer attribute, so the text goes in numbered pieces.
static void put_comment(Stream *stream, const char *text) {
    for (int piece = 0; *text; piece++) {
        size_t size = strnlen(text, MAX_PIECE);
        while (size > 1 && (text[size] & 0xC0) == 0x80) // end between characters
            size--;
        char name[32];
        snprintf(name, sizeof name, "%s%06d", COMMENT_PREFIX, piece);
        put_attribute(stream, name, "string", size);
        stream_put(stream, text, size);
        text += size;
    }
}

static void put_header(Stream *stream, const Band *band, const Image *image, const char *comment) {
    stream_put_text(stream, EXR_MAGIC);
    stream_put_number(stream, VERSION, 4);
    put_attribute(stream, "channels", "chlist", (size_t)band->channels * CHANNEL_ENTRY + 1);
    for (int c = band->channels - 1; c >= 0; c--) {
        stream_put(stream, CHANNEL_NAMES[c], 2);
        stream_put_number(stream, band->sample_bytes == 2 ? HALF : FLOAT, 8);
        stream_put_number(stream, 1, 4); // a sample in every column
        stream_put_number(stream, 1, 4); // and every row
    }
    stream_put_number(stream, 0, 1);
    put_attribute(stream, "compression", "compression", 1);
    stream_put_number(stream, ZIP_COMPRESSION, 1);
    put_window(stream, "dataWindow", image);
    put_window(stream, "displayWindow", image);
    put_attribute(stream, "lineOrder", "lineOrder", 1);
    stream_put_number(stream, 0, 1);
    static const float BT709[] = {0.64F, 0.33F, 0.3F, 0.6F, 0.15F, 0.06F, 0.3127F, 0.329F};
    put_floats(stream, "chromaticities", "chromaticities", BT709, COUNT_OF(BT709));
    put_floats(stream, "pixelAspectRatio", "float", (const float[]){1}, 1);
    put_floats(stream, "screenWindowCenter", "v2f", (const float[]){0, 0}, 2);
    put_floats(stream, "screenWindowWidth", "float", (const float[]){1}, 1);
    put_comment(stream, comment ? comment : "");
    stream_put_number(stream, 0, 1);
}

static size_t gather(const Band *band, const Image *image, int top) {
    size_t size = 0;
    for (int y = top; y < top + BAND && y < image->height; y++) {
        const float *row = (const void *)(image->planes[0] + (ptrdiff_t)y * image->strides[0]);
        for (int c = band->channels - 1; c >= 0; c--)
            for (int x = 0; x < image->width; x++) {
                const float value = row[4 * x + c];
                const uint32_t bits =
                    band->sample_bytes == 2 ? half_of(value) : av_float2int(value);
                for (int i = 0; i < band->sample_bytes; i++)
                    band->raw[size++] = (uint8_t)(bits >> 8 * i);
            }
    }
    return size;
}

static void put_band(Stream *stream, const Band *band, const Image *image, int top) {
    const size_t size = gather(band, image, top);
    // Even bytes, then odd ones, each as its difference from the one before.
    uint8_t last = 128, *to = band->shuffled;
    for (size_t start = 0; start < 2; start++)
        for (size_t i = start; i < size; i += 2) {
            *to++ = (uint8_t)(band->raw[i] - last + 128);
            last = band->raw[i];
        }
    // A band that does not shrink is stored as it is.
    uLongf length = size - 1;
    const bool shrank = compress2(band->packed, &length, band->shuffled, size, 3) == Z_OK;
    stream_put_number(stream, (uint64_t)top, 4);
    stream_put_number(stream, shrank ? length : size, 4);
    stream_put(stream, shrank ? band->packed : band->raw, shrank ? length : size);
}

bool exr_write(Stream *stream, const EncoderParams *params, const Image *image, Error *error) {
    Band band = {.channels = params->format->params.alpha ? 4 : 3,
                 .sample_bytes = params->format->bits / 8};
    const size_t size = (size_t)image->width * BAND * (size_t)(band.channels * band.sample_bytes);
    band.raw = memory_alloc(3, size, error);
    if (!band.raw)
        return false;
    band.shuffled = band.raw + size;
    band.packed = band.shuffled + size;
    put_header(stream, &band, image, params->comment);
    const int bands = (image->height + BAND - 1) / BAND;
    const int64_t table = stream->position;
    int64_t next = table + 8 * (int64_t)bands;
    for (int i = 0; i < bands && !stream->failure && !cancel_requested(); i++) {
        stream_seek(stream, table + 8 * (int64_t)i);
        stream_put_number(stream, (uint64_t)next, 8);
        stream_seek(stream, next);
        put_band(stream, &band, image, i * BAND);
        next = stream->position;
    }
    free(band.raw);
    return cancel_check(error);
}

static void get_name(Stream *stream, char name[256]) {
    for (int i = 0; i < 256; i++) {
        stream_get(stream, &name[i], 1);
        if (!name[i])
            return;
    }
    stream_expect(stream, false);
    name[0] = '\0';
}

// Moves on to the value of the next attribute whose name starts with `prefix`, and returns its
// size. If there is none, it ends past the header and returns -1.
static int next_attribute(Stream *stream, const char *prefix) {
    char name[256], type[256];
    for (get_name(stream, name); name[0]; get_name(stream, name)) {
        get_name(stream, type);
        const int size = stream_get_length(stream);
        if (prefix && av_strstart(name, prefix, NULL))
            return size;
        stream_seek(stream, stream->position + size);
    }
    return -1;
}

static int find_attribute(Stream *stream, const char *prefix) {
    stream_seek(stream, 8);
    return next_attribute(stream, prefix);
}

void exr_comment(Stream *stream, Buffer *comment) {
    char piece[MAX_PIECE];
    for (int size = find_attribute(stream, COMMENT_PREFIX); size >= 0 && size <= MAX_PIECE;
         size = next_attribute(stream, COMMENT_PREFIX)) {
        stream_get(stream, piece, (size_t)size);
        buffer_append(comment, piece, (size_t)size);
    }
}

// Inflates a band, to have zlib check its checksum.
static void check_band(Stream *stream, int length) {
    z_stream zlib = {0};
    uint8_t packed[16384], raw[16384];
    int result = inflateInit(&zlib);
    while (result == Z_OK) {
        if (zlib.avail_in == 0) {
            zlib.next_in = packed;
            zlib.avail_in = (uInt)FFMIN(length, (int)sizeof packed);
            length -= (int)zlib.avail_in;
            stream_get(stream, packed, zlib.avail_in);
        }
        zlib.next_out = raw;
        zlib.avail_out = sizeof raw;
        result = inflate(&zlib, Z_NO_FLUSH);
    }
    inflateEnd(&zlib);
    stream_expect(stream, result == Z_STREAM_END);
}

int exr_count(Stream *stream) {
    const int channels = find_attribute(stream, "channels") / CHANNEL_ENTRY;
    stream_seek(stream, stream->position + 2);
    const int64_t pixel_bytes = channels * (stream_get_number(stream, 4) == HALF ? 2 : 4);
    stream_expect(stream, channels <= 4 && find_attribute(stream, "dataWindow") == 16);
    stream_seek(stream, stream->position + 8);
    const int64_t width = (int64_t)stream_get_number(stream, 4) + 1;
    const int64_t height = (int64_t)stream_get_number(stream, 4) + 1;
    find_attribute(stream, NULL);
    const int64_t table = stream->position;
    int64_t next = table + 8 * ((height + BAND - 1) / BAND);
    for (int64_t top = 0; top < height && stream_expect(stream, true); top += BAND) {
        stream_seek(stream, table + top / BAND * 8);
        stream_expect(stream, (int64_t)stream_get_number(stream, 8) == next);
        stream_seek(stream, next);
        stream_expect(stream, (int64_t)stream_get_number(stream, 4) == top);
        const int length = stream_get_length(stream);
        next = stream->position + length;
        if (length != FFMIN(BAND, height - top) * width * pixel_bytes)
            check_band(stream, length);
    }
    return 1;
}
