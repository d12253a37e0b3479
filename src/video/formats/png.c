// PNG, through libpng: libavcodec's encoder stops short of 16384 by 16384, and embeds no text.
#include <libavutil/bswap.h>
#include <libavutil/common.h>
#include <png.h>
#include <string.h>

#include "base/cancel.h"
#include "video/formats/formats.h"

static const char COMMENT_KEY[] = "Comment";

// zlib's levels, which trade time for size.
enum { LEVEL_8_BITS = 5, LEVEL_16_BITS = 3 };

static void on_error(png_structp png, png_const_charp message) {
    error_set(png_get_error_ptr(png), STATUS_FAILED, NO_LOCATION, "cannot make a PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static void on_write(png_structp png, png_bytep data, size_t length) {
    io_put(png_get_io_ptr(png), data, length);
}

static void on_flush(png_structp png) {
    (void)png;
}

// More programs read tEXt, but only iTXt can hold UTF-8.
static void write_text(png_structp png, const char *key, const char *text) {
    if (!text || !*text)
        return;
    bool ascii = true;
    for (const char *at = text; *at; at++)
        ascii &= (unsigned char)*at < 128;
    static const png_byte NO_COMPRESSION_OR_LANGUAGE[4] = {0};
    const size_t key_size = strlen(key) + 1, extra = ascii ? 0 : 4, length = strlen(text);
    png_write_chunk_start(png, (png_const_bytep)(ascii ? "tEXt" : "iTXt"),
                          (png_uint_32)(key_size + extra + length));
    png_write_chunk_data(png, (png_const_bytep)key, key_size);
    png_write_chunk_data(png, NO_COMPRESSION_OR_LANGUAGE, extra);
    png_write_chunk_data(png, (png_const_bytep)text, length);
    png_write_chunk_end(png);
}

static bool write_all(png_structp png, png_infop info, ByteIo *io, const FileParams *params,
                      const Image *image) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    const bool alpha = params->format->params.alpha;
    png_set_write_fn(png, io, on_write, on_flush);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height,
                 params->format->bits, alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB_gAMA_and_cHRM(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    // At 8 bits an ordered dither repeats exactly, which any filter would hide from zlib.
    const bool deep = params->format->bits > 8;
    png_set_filter(png, PNG_FILTER_TYPE_BASE, deep ? PNG_FILTER_PAETH : PNG_FILTER_NONE);
    png_set_compression_level(png, deep ? LEVEL_16_BITS : LEVEL_8_BITS);
    png_set_compression_buffer_size(png, 1 << 18);
    png_write_info(png, info);
    write_text(png, "Title", params->title);
    write_text(png, COMMENT_KEY, params->comment);
    if (!alpha)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        png_set_swap(png);
    for (int y = 0; y < image->height && !io->failure; y++) {
        if (!cancel_check(png_get_error_ptr(png)))
            return false;
        png_write_row(png, image->planes[0] + (ptrdiff_t)y * image->strides[0]);
    }
    if (!io->failure)
        png_write_end(png, NULL);
    return true;
}

bool png_write(ByteIo *io, const FileParams *params, const Image *image, Error *error) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    const bool written =
        info ? write_all(png, info, io, params, image) : error_failed(error, "out of memory");
    png_destroy_write_struct(&png, &info);
    return written;
}

static uint32_t get_big_endian(ByteIo *io) {
    return av_bswap32((uint32_t)io_get_number(io, 4));
}

// How many of a chunk's first bytes come before the text of a comment; 0 if it holds none.
static size_t comment_start(const char *type, const char *data, size_t length) {
    const size_t key = sizeof COMMENT_KEY;
    if (length < key || memcmp(data, COMMENT_KEY, key) != 0)
        return 0;
    if (strcmp(type, "iTXt") == 0)
        return length >= key + 4 && memcmp(data + key, "\0\0\0", 4) == 0 ? key + 4 : 0;
    return strcmp(type, "tEXt") == 0 ? key : 0;
}

// Returns whether it held a comment, which goes to `comment` unless that is NULL.
static bool read_data(ByteIo *io, const char *type, size_t length, Buffer *comment) {
    char piece[16384];
    bool keep = false;
    for (size_t done = 0; done < length && io_expect(io, true); done += sizeof piece) {
        const size_t size = FFMIN(sizeof piece, length - done);
        io_get(io, piece, size);
        const size_t start = done == 0 && comment ? comment_start(type, piece, size) : 0;
        keep |= start > 0;
        if (keep)
            buffer_append(comment, piece + start, size - start);
    }
    return keep;
}

void png_comment(ByteIo *io, Buffer *comment) {
    io_seek(io, sizeof PNG_MAGIC - 1);
    io->checksumming = true;
    char type[5] = {0};
    bool has_pixels = false;
    while (strcmp(type, "IEND") != 0 && io_expect(io, true)) {
        const uint32_t length = get_big_endian(io);
        io->sum = 0;
        io_get(io, type, 4);
        has_pixels |= strcmp(type, "IDAT") == 0;
        if (read_data(io, type, length, comment))
            comment = NULL;
        const uint32_t sum = io->sum;
        io_expect(io, get_big_endian(io) == sum);
    }
    io_expect(io, has_pixels);
}

int png_count(ByteIo *io) {
    png_comment(io, NULL);
    return 1;
}
