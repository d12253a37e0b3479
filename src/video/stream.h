// A file read or written in order, which keeps its first failure: ask once, at the end.
#ifndef VIDEO_STREAM_H
#define VIDEO_STREAM_H

#include <stdint.h>
#include <stdio.h>

#include "base/error.h"

typedef struct {
    FILE *file;
    const char *name; // borrowed
    bool reading;
    bool damaged; // reading ran off the end, or met nonsense
    int failure;  // an errno, or 0
    int64_t position;
    int64_t size; // when reading
    bool summing; // set it to keep `sum`, the CRC of all that passes
    uint32_t sum;
} Stream;

// For writing. A NULL path is standard output.
bool stream_create(Stream *stream, const char *path, Error *error);
bool stream_open(Stream *stream, const char *path, Error *error);

// Numbers are little-endian, of 1 to 8 bytes.
void stream_put(Stream *stream, const void *data, size_t length);
void stream_put_text(Stream *stream, const char *text);
void stream_put_number(Stream *stream, uint64_t value, int bytes);

// After a failure these give zeros.
void stream_get(Stream *stream, void *data, size_t length);
uint64_t stream_get_number(Stream *stream, int bytes);

// Reads a length of four bytes. One that reaches past the end of the file is damage.
int stream_get_length(Stream *stream);

// Marks the file as damaged unless `condition` holds. True while nothing has gone wrong.
bool stream_expect(Stream *stream, bool condition);

void stream_seek(Stream *stream, int64_t position);

// Hands what was written to the system, and reports the first failure so far.
bool stream_check(Stream *stream, Error *error);

// Closes the file, and reports the first failure.
bool stream_finish(Stream *stream, Error *error);

// Closes the file if it is still open.
void stream_release(Stream *stream);

#endif
