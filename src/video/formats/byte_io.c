#include "video/formats/byte_io.h"

#include <errno.h>
#include <libavutil/intreadwrite.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

static bool is_ok(const ByteIo *io) {
    return !io->failure && !io->damaged;
}

static void note_errno(ByteIo *io) {
    if (is_ok(io))
        io->failure = errno ? errno : EIO;
}

static bool report(const ByteIo *io, Error *error) {
    if (io->failure)
        return error_failed(error, "cannot %s %s: %s", io->reading ? "read" : "write", io->name,
                            strerror(io->failure));
    return !io->damaged || error_failed(error, "%s is truncated or damaged", io->name);
}

static void advance(ByteIo *io, const void *data, size_t length) {
    io->position += (int64_t)length;
    if (io->checksumming)
        io->sum = (uint32_t)crc32_z(io->sum, data, length);
}

bool io_create(ByteIo *io, const char *path, Error *error) {
    *io = (ByteIo){.file = path ? fopen(path, "wbe") : stdout,
                   .name = path ? path : "to standard output"};
    if (!io->file)
        note_errno(io);
    return report(io, error);
}

bool io_open(ByteIo *io, const char *path, Error *error) {
    *io = (ByteIo){.file = fopen(path, "rbe"), .name = path, .reading = true};
    struct stat status;
    if (io->file && fstat(fileno(io->file), &status) == 0) {
        io->size = status.st_size;
        return true;
    }
    note_errno(io);
    io_release(io);
    return report(io, error);
}

void io_put(ByteIo *io, const void *data, size_t length) {
    if (!is_ok(io) || length == 0)
        return;
    if (fwrite(data, 1, length, io->file) != length)
        note_errno(io);
    advance(io, data, length);
}

void io_put_text(ByteIo *io, const char *text) {
    io_put(io, text, strlen(text));
}

void io_put_number(ByteIo *io, uint64_t value, int bytes) {
    uint8_t data[8];
    AV_WL64(data, value);
    io_put(io, data, (size_t)bytes);
}

void io_get(ByteIo *io, void *data, size_t length) {
    if (length == 0)
        return;
    if (is_ok(io) && fread(data, 1, length, io->file) == length) {
        advance(io, data, length);
        return;
    }
    if (ferror(io->file))
        note_errno(io);
    io->damaged = true;
    memset(data, 0, length);
}

uint64_t io_get_number(ByteIo *io, int bytes) {
    uint8_t data[8] = {0};
    io_get(io, data, (size_t)bytes);
    return AV_RL64(data);
}

int io_get_length(ByteIo *io) {
    const int64_t length = (int64_t)io_get_number(io, 4);
    const bool fits = length <= io->size - io->position && length < INT_MAX - 1024;
    return io_expect(io, fits) ? (int)length : 0;
}

bool io_expect(ByteIo *io, bool condition) {
    io->damaged |= !condition;
    return is_ok(io);
}

void io_seek(ByteIo *io, int64_t position) {
    if (!io_expect(io, position >= 0 && (!io->reading || position <= io->size)))
        return;
    if (fseeko(io->file, position, SEEK_SET) != 0)
        note_errno(io);
    io->position = position;
}

bool io_check(ByteIo *io, Error *error) {
    if (!io->reading && fflush(io->file) != 0)
        note_errno(io);
    return report(io, error);
}

bool io_finish(ByteIo *io, Error *error) {
    io_release(io);
    return report(io, error);
}

void io_release(ByteIo *io) {
    if (io->file && (io->file == stdout ? fflush(stdout) : fclose(io->file)) != 0)
        note_errno(io);
    io->file = NULL;
}
