// NumPy's array file, for the field itself: float32, height by width.
#include <stdlib.h>
#include <string.h>

#include "video/formats/formats.h"

// The format asks that the data start at a multiple of 64 bytes.
enum { PREAMBLE = 10, HEADER = 128 - PREAMBLE };

bool npy_write(ByteIo *io, const FileParams *params, const Image *image, Error *error) {
    (void)params;
    (void)error;
    char header[HEADER];
    const int length = snprintf(
        header, sizeof header, "{'descr': '%cf4', 'fortran_order': False, 'shape': (%d, %d), }",
        __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', image->height, image->width);
    memset(header + length, ' ', sizeof header - (size_t)length);
    header[HEADER - 1] = '\n';
    io_put_text(io, NPY_MAGIC);
    io_put_number(io, 1, 2); // version 1.0
    io_put_number(io, HEADER, 2);
    io_put(io, header, sizeof header);
    for (int y = 0; y < image->height; y++)
        io_put(io, image->planes[0] + (ptrdiff_t)y * image->strides[0],
               (size_t)image->width * sizeof(float));
    return true;
}

int npy_count(ByteIo *io) {
    char header[HEADER + 1] = {0};
    io_seek(io, PREAMBLE);
    io_get(io, header, HEADER);
    const char *shape = strchr(header, '(');
    char *at = NULL;
    const double height = shape ? (double)strtol(shape + 1, &at, 10) : 0;
    const double width = at && *at == ',' ? (double)strtol(at + 1, NULL, 10) : 0;
    io_expect(io, width > 0 && 4 * width * height == (double)(io->size - io->position));
    return 1;
}
