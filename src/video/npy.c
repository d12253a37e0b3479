#include "video/npy.h"

#include <stdlib.h>
#include <string.h>

// The format asks that the data start at a multiple of 64 bytes.
enum { PREAMBLE = 10, HEADER = 128 - PREAMBLE };

bool npy_write(Stream *stream, const EncoderParams *params, const Image *image, Error *error) {
    (void)params;
    (void)error;
    char header[HEADER];
    const int length = snprintf(
        header, sizeof header, "{'descr': '%cf4', 'fortran_order': False, 'shape': (%d, %d), }",
        __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', image->height, image->width);
    memset(header + length, ' ', sizeof header - (size_t)length);
    header[HEADER - 1] = '\n';
    stream_put_text(stream, NPY_MAGIC);
    stream_put_number(stream, 1, 2); // version 1.0
    stream_put_number(stream, HEADER, 2);
    stream_put(stream, header, sizeof header);
    for (int y = 0; y < image->height; y++)
        stream_put(stream, image->planes[0] + (ptrdiff_t)y * image->strides[0],
                   (size_t)image->width * sizeof(float));
    return true;
}

int npy_count(Stream *stream) {
    char header[HEADER + 1] = {0};
    stream_seek(stream, PREAMBLE);
    stream_get(stream, header, HEADER);
    char *at = strchr(header, '(');
    const double height = at ? (double)strtol(at + 1, &at, 10) : 0;
    const double width = at && *at == ',' ? (double)strtol(at + 1, NULL, 10) : 0;
    stream_expect(stream,
                  width > 0 && 4 * width * height == (double)(stream->size - stream->position));
    return 1;
}
