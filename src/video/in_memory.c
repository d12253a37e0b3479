#include "video/in_memory.h"

#include <stdlib.h>
#include <turbojpeg.h>

#include "video/formats/formats.h"

enum { JPEG_QUALITY = 92 };

bool in_memory_png(const FileParams *params, const Image *image, Buffer *bytes, Error *error) {
    char *data = NULL;
    size_t length = 0;
    ByteIo io = {.file = open_memstream(&data, &length), .name = "a picture in memory"};
    const bool ok = (io.file || error_failed(error, "out of memory")) &&
                    png_write(&io, params, image, error) && io_finish(&io, error);
    io_release(&io);
    if (ok)
        buffer_append(bytes, data, length);
    free(data);
    return ok && buffer_check(bytes, error);
}

// libavcodec's encoder would first need the pixels converted, which takes longer than all of this.
bool in_memory_jpeg(const Image *image, Buffer *bytes, Error *error) {
    tjhandle encoder = tjInitCompress();
    unsigned char *data = NULL;
    unsigned long length = 0;
    const bool ok = (encoder && tjCompress2(encoder, image->planes[0], image->width,
                                            image->strides[0], image->height, TJPF_RGBX, &data,
                                            &length, TJSAMP_444, JPEG_QUALITY, 0) == 0) ||
                    error_failed(error, "cannot make a JPEG: %s", tjGetErrorStr2(encoder));
    if (ok)
        buffer_append(bytes, (const char *)data, length);
    tjFree(data);
    if (encoder)
        tjDestroy(encoder);
    return ok && buffer_check(bytes, error);
}
