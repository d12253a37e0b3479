#include "video/stream.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

static bool is_sound(const Stream *stream) {
    return !stream->failure && !stream->damaged;
}

static void note_errno(Stream *stream) {
    if (is_sound(stream))
        stream->failure = errno ? errno : EIO;
}

static bool report(const Stream *stream, Error *error) {
    if (stream->failure)
        return error_failed(error, "cannot %s %s: %s", stream->reading ? "read" : "write",
                            stream->name, strerror(stream->failure));
    return !stream->damaged || error_failed(error, "%s is truncated or damaged", stream->name);
}

static void advance(Stream *stream, const void *data, size_t length) {
    stream->position += (int64_t)length;
    if (stream->summing)
        stream->sum = (uint32_t)crc32_z(stream->sum, data, length);
}

bool stream_create(Stream *stream, const char *path, Error *error) {
    *stream = (Stream){.file = path ? fopen(path, "wbe") : stdout,
                       .name = path ? path : "to standard output"};
    if (!stream->file)
        note_errno(stream);
    return report(stream, error);
}

bool stream_open(Stream *stream, const char *path, Error *error) {
    *stream = (Stream){.file = fopen(path, "rbe"), .name = path, .reading = true};
    struct stat status;
    if (stream->file && fstat(fileno(stream->file), &status) == 0) {
        stream->size = status.st_size;
        return true;
    }
    note_errno(stream);
    stream_release(stream);
    return report(stream, error);
}

void stream_put(Stream *stream, const void *data, size_t length) {
    if (!is_sound(stream) || length == 0)
        return;
    if (fwrite(data, 1, length, stream->file) != length)
        note_errno(stream);
    advance(stream, data, length);
}

void stream_put_text(Stream *stream, const char *text) {
    stream_put(stream, text, strlen(text));
}

void stream_put_number(Stream *stream, uint64_t value, int bytes) {
    uint8_t data[8];
    for (int i = 0; i < 8; i++)
        data[i] = (uint8_t)(value >> 8 * i);
    stream_put(stream, data, (size_t)bytes);
}

void stream_get(Stream *stream, void *data, size_t length) {
    if (length == 0)
        return;
    if (is_sound(stream) && fread(data, 1, length, stream->file) == length) {
        advance(stream, data, length);
        return;
    }
    if (ferror(stream->file))
        note_errno(stream);
    stream->damaged = true;
    memset(data, 0, length);
}

uint64_t stream_get_number(Stream *stream, int bytes) {
    uint8_t data[8] = {0};
    stream_get(stream, data, (size_t)bytes);
    uint64_t value = 0;
    for (int i = 0; i < 8; i++)
        value |= (uint64_t)data[i] << 8 * i;
    return value;
}

int stream_get_length(Stream *stream) {
    const int64_t length = (int64_t)stream_get_number(stream, 4);
    const bool fits = length <= stream->size - stream->position && length < INT_MAX - 1024;
    return stream_expect(stream, fits) ? (int)length : 0;
}

bool stream_expect(Stream *stream, bool condition) {
    stream->damaged |= !condition;
    return is_sound(stream);
}

void stream_seek(Stream *stream, int64_t position) {
    if (!stream_expect(stream, position >= 0 && (!stream->reading || position <= stream->size)))
        return;
    if (fseeko(stream->file, position, SEEK_SET) != 0)
        note_errno(stream);
    stream->position = position;
}

bool stream_check(Stream *stream, Error *error) {
    if (!stream->reading && fflush(stream->file) != 0)
        note_errno(stream);
    return report(stream, error);
}

bool stream_finish(Stream *stream, Error *error) {
    stream_release(stream);
    return report(stream, error);
}

void stream_release(Stream *stream) {
    if (stream->file && (stream->file == stdout ? fflush(stdout) : fclose(stream->file)) != 0)
        note_errno(stream);
    stream->file = NULL;
}
