// OpenEXR scan lines with ZIP compression, written a band at a time: libavcodec's encoder needs the
// whole file in one packet, which the largest pictures overflow.
#include <libavutil/avstring.h>
#include <libavutil/common.h>
#include <libavutil/intfloat.h>
#include <math.h>
#include <string.h>
#include <zlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "video/formats/formats.h"

enum { VERSION = 2, BAND = 16, ZIP_COMPRESSION = 3, HALF = 1, FLOAT = 2, CHANNEL_ENTRY = 18 };

enum { ZLIB_LEVEL = 3 }; // trades time for size
enum { MAX_PIECE = 255 };
static const char COMMENT_PREFIX[] = "comment";

// Channels are stored in alphabetical order, which is that of RGBA backwards.
static const char *const CHANNEL_NAMES[] = {"R", "G", "B", "A"};

typedef struct {
    int channels, sample_bytes;
    uint8_t *raw, *shuffled, *packed; // each with room for one band
} ExrBand;

static uint32_t half_of(float value) {
    const uint32_t sign = av_float2int(value) >> 16 & 0x8000;
    const float size = fminf(fabsf(value), 65504);
    if (size < 0x1p-14F)
        return sign | (uint32_t)lrintf(size * 0x1p24F);
    // Round the 13 bits that go, and move the exponent's bias from 127 to 15.
    return sign | (((av_float2int(size) + 0x1000) >> 13) - (112 << 10));
}

static void put_attribute(ByteIo *io, const char *name, const char *type, size_t size) {
    io_put(io, name, strlen(name) + 1);
    io_put(io, type, strlen(type) + 1);
    io_put_number(io, size, 4);
}

static void put_floats(ByteIo *io, const char *name, const char *type, const float *values,
                       int count) {
    put_attribute(io, name, type, 4 * (size_t)count);
    for (int i = 0; i < count; i++)
        io_put_number(io, av_float2int(values[i]), 4);
}

static void put_window(ByteIo *io, const char *name, const Image *image) {
    put_attribute(io, name, "box2i", 16);
    io_put_number(io, 0, 8);
    io_put_number(io, (uint64_t)image->width - 1, 4);
    io_put_number(io, (uint64_t)image->height - 1, 4);
}

// FFmpeg 5 cannot read a file that has a longer attribute, so the text goes in numbered pieces.
static void put_comment(ByteIo *io, const char *text) {
    for (int piece = 0; *text; piece++) {
        size_t size = strnlen(text, MAX_PIECE);
        while (size > 1 && (text[size] & 0xC0) == 0x80) // end between characters
            size--;
        char name[32];
        snprintf(name, sizeof name, "%s%06d", COMMENT_PREFIX, piece);
        put_attribute(io, name, "string", size);
        io_put(io, text, size);
        text += size;
    }
}

static void put_header(ByteIo *io, const ExrBand *band, const Image *image, const char *comment) {
    io_put_text(io, EXR_MAGIC);
    io_put_number(io, VERSION, 4);
    put_attribute(io, "channels", "chlist", (size_t)band->channels * CHANNEL_ENTRY + 1);
    for (int c = band->channels - 1; c >= 0; c--) {
        io_put(io, CHANNEL_NAMES[c], 2);
        io_put_number(io, band->sample_bytes == 2 ? HALF : FLOAT, 8);
        io_put_number(io, 1, 4); // a sample in every column
        io_put_number(io, 1, 4); // and every row
    }
    io_put_number(io, 0, 1);
    put_attribute(io, "compression", "compression", 1);
    io_put_number(io, ZIP_COMPRESSION, 1);
    put_window(io, "dataWindow", image);
    put_window(io, "displayWindow", image);
    put_attribute(io, "lineOrder", "lineOrder", 1);
    io_put_number(io, 0, 1);
    static const float BT709[] = {0.64F, 0.33F, 0.3F, 0.6F, 0.15F, 0.06F, 0.3127F, 0.329F};
    put_floats(io, "chromaticities", "chromaticities", BT709, COUNT_OF(BT709));
    put_floats(io, "pixelAspectRatio", "float", (const float[]){1}, 1);
    put_floats(io, "screenWindowCenter", "v2f", (const float[]){0, 0}, 2);
    put_floats(io, "screenWindowWidth", "float", (const float[]){1}, 1);
    put_comment(io, comment ? comment : "");
    io_put_number(io, 0, 1);
}

static size_t gather(const ExrBand *band, const Image *image, int top) {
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

static void put_band(ByteIo *io, const ExrBand *band, const Image *image, int top) {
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
    const bool shrank = compress2(band->packed, &length, band->shuffled, size, ZLIB_LEVEL) == Z_OK;
    io_put_number(io, (uint64_t)top, 4);
    io_put_number(io, shrank ? length : size, 4);
    io_put(io, shrank ? band->packed : band->raw, shrank ? length : size);
}

bool exr_write(ByteIo *io, const FileParams *params, const Image *image, Error *error) {
    ExrBand band = {.channels = params->format->params.alpha ? 4 : 3,
                    .sample_bytes = params->format->bits / 8};
    const size_t size = (size_t)image->width * BAND * (size_t)(band.channels * band.sample_bytes);
    band.raw = memory_alloc(3, size, error);
    if (!band.raw)
        return false;
    band.shuffled = band.raw + size;
    band.packed = band.shuffled + size;
    put_header(io, &band, image, params->comment);
    const int bands = (image->height + BAND - 1) / BAND;
    const int64_t table = io->position;
    int64_t next = table + 8 * (int64_t)bands;
    for (int i = 0; i < bands && !io->failure && !cancel_requested(); i++) {
        io_seek(io, table + 8 * (int64_t)i);
        io_put_number(io, (uint64_t)next, 8);
        io_seek(io, next);
        put_band(io, &band, image, i * BAND);
        next = io->position;
    }
    free(band.raw);
    return cancel_check(error);
}

static void get_name(ByteIo *io, char name[256]) {
    for (int i = 0; i < 256; i++) {
        io_get(io, &name[i], 1);
        if (!name[i])
            return;
    }
    io_expect(io, false);
    name[0] = '\0';
}

// Moves on to the value of the next attribute whose name starts with `prefix`, and returns its
// size. If there is none, it ends past the header and returns -1.
static int next_attribute(ByteIo *io, const char *prefix) {
    char name[256], type[256];
    for (get_name(io, name); name[0]; get_name(io, name)) {
        get_name(io, type);
        const int size = io_get_length(io);
        if (prefix && av_strstart(name, prefix, NULL))
            return size;
        io_seek(io, io->position + size);
    }
    return -1;
}

static int find_attribute(ByteIo *io, const char *prefix) {
    io_seek(io, 8);
    return next_attribute(io, prefix);
}

void exr_comment(ByteIo *io, Buffer *comment) {
    char piece[MAX_PIECE];
    for (int size = find_attribute(io, COMMENT_PREFIX); size >= 0 && size <= MAX_PIECE;
         size = next_attribute(io, COMMENT_PREFIX)) {
        io_get(io, piece, (size_t)size);
        buffer_append(comment, piece, (size_t)size);
    }
}

// Inflates a band, to have zlib check its checksum.
static void check_band(ByteIo *io, int length) {
    z_stream zlib = {0};
    uint8_t packed[16384], raw[16384];
    int result = inflateInit(&zlib);
    while (result == Z_OK) {
        if (zlib.avail_in == 0) {
            zlib.next_in = packed;
            zlib.avail_in = (uInt)FFMIN(length, (int)sizeof packed);
            length -= (int)zlib.avail_in;
            io_get(io, packed, zlib.avail_in);
        }
        zlib.next_out = raw;
        zlib.avail_out = sizeof raw;
        result = inflate(&zlib, Z_NO_FLUSH);
    }
    inflateEnd(&zlib);
    io_expect(io, result == Z_STREAM_END);
}

int exr_count(ByteIo *io) {
    const int channels = find_attribute(io, "channels") / CHANNEL_ENTRY;
    io_seek(io, io->position + 2);
    const int64_t pixel_bytes = channels * (io_get_number(io, 4) == HALF ? 2 : 4);
    io_expect(io, channels <= 4 && find_attribute(io, "dataWindow") == 16);
    io_seek(io, io->position + 8);
    const int64_t width = (int64_t)io_get_number(io, 4) + 1;
    const int64_t height = (int64_t)io_get_number(io, 4) + 1;
    find_attribute(io, NULL);
    const int64_t table = io->position;
    int64_t next = table + 8 * ((height + BAND - 1) / BAND);
    for (int64_t top = 0; top < height && io_expect(io, true); top += BAND) {
        io_seek(io, table + top / BAND * 8);
        io_expect(io, (int64_t)io_get_number(io, 8) == next);
        io_seek(io, next);
        io_expect(io, (int64_t)io_get_number(io, 4) == top);
        const int length = io_get_length(io);
        next = io->position + length;
        if (length != FFMIN(BAND, height - top) * width * pixel_bytes)
            check_band(io, length);
    }
    return 1;
}
