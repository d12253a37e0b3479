// A file read or written in order, which keeps its first failure: ask once, at the end.
#ifndef VIDEO_FORMATS_BYTE_IO_H
#define VIDEO_FORMATS_BYTE_IO_H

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
    int64_t size;      // when reading
    bool checksumming; // set it to keep `sum`, the CRC of all that passes
    uint32_t sum;
} ByteIo;

// For writing. A NULL path is standard output.
bool io_create(ByteIo *io, const char *path, Error *error);
bool io_open(ByteIo *io, const char *path, Error *error);

// Numbers are little-endian, of 1 to 8 bytes.
void io_put(ByteIo *io, const void *data, size_t length);
void io_put_text(ByteIo *io, const char *text);
void io_put_number(ByteIo *io, uint64_t value, int bytes);

// After a failure these give zeros.
void io_get(ByteIo *io, void *data, size_t length);
uint64_t io_get_number(ByteIo *io, int bytes);

// Reads a length of four bytes. One that reaches past the end of the file is damage.
int io_get_length(ByteIo *io);

// Marks the file as damaged unless `condition` holds. True while nothing has gone wrong.
bool io_expect(ByteIo *io, bool condition);

void io_seek(ByteIo *io, int64_t position);

// Hands what was written to the system, and reports the first failure so far.
bool io_check(ByteIo *io, Error *error);

// Closes the file, and reports the first failure.
bool io_finish(ByteIo *io, Error *error);

// Closes the file if it is still open.
void io_release(ByteIo *io);

#endif
