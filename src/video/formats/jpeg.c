// JPEG files: what libavcodec encodes, with a comment in as many segments as it needs.
#include <string.h>

#include "video/formats/formats.h"

enum { APP0 = 0xFFE0, COMMENT = 0xFFFE, START_OF_SCAN = 0xFFDA, END_OF_IMAGE = 0xFFD9 };
enum { SEGMENT_MAX = UINT16_MAX - 2 };

static void put_word(ByteIo *io, size_t word) {
    io_put(io, (const uint8_t[]){(uint8_t)(word >> 8), (uint8_t)word}, 2);
}

static int get_word(ByteIo *io) {
    uint8_t bytes[2] = {0};
    io_get(io, bytes, 2);
    return bytes[0] << 8 | bytes[1];
}

static bool jpeg_begin(PacketWriter *writer, const AVCodecParameters *codecpar, Error *error) {
    (void)codecpar;
    return io_create(&writer->io, writer->file.path, error);
}

static bool jpeg_write(PacketWriter *writer, AVPacket *packet, Error *error) {
    const uint8_t *data = packet->data;
    if (packet->size < 6)
        return error_failed(error, "the JPEG encoder made an empty picture");
    // JFIF's segment must stay first.
    const int head =
        (data[2] << 8 | data[3]) == APP0 ? FFMIN(4 + (data[4] << 8 | data[5]), packet->size) : 2;
    io_put(&writer->io, data, (size_t)head);
    for (const char *text = writer->file.comment; text && *text;) {
        const size_t size = strnlen(text, SEGMENT_MAX);
        put_word(&writer->io, COMMENT);
        put_word(&writer->io, size + 2);
        io_put(&writer->io, text, size);
        text += size;
    }
    io_put(&writer->io, data + head, (size_t)(packet->size - head));
    return true;
}

const PacketWriterType JPEG_WRITER = {.begin = jpeg_begin, .write = jpeg_write};

// Walks the segments before the picture. `comment` may be NULL.
void jpeg_comment(ByteIo *io, Buffer *comment) {
    io_seek(io, 2);
    for (int marker; (marker = get_word(io)) != START_OF_SCAN;) {
        const int size = get_word(io) - 2;
        if (!io_expect(io, marker >> 8 == 0xFF && size >= 0))
            return;
        if (comment && marker == COMMENT) {
            char text[SEGMENT_MAX];
            io_get(io, text, (size_t)size);
            buffer_append(comment, text, (size_t)size);
        } else {
            io_seek(io, io->position + size);
        }
    }
}

int jpeg_count(ByteIo *io) {
    jpeg_comment(io, NULL);
    io_seek(io, io->size - 2);
    io_expect(io, get_word(io) == END_OF_IMAGE);
    return 1;
}
