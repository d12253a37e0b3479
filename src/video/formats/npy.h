// NumPy's array file, for the field itself: float32, height by width.
#ifndef VIDEO_FORMATS_NPY_H
#define VIDEO_FORMATS_NPY_H

#include "video/format.h"
#include "video/formats/byte_io.h"

#define NPY_MAGIC "\x93NUMPY"

// Failures to write are left in `io`.
bool npy_write(ByteIo *io, const FileParams *params, const Image *image, Error *error);

// Checks the size of a file that npy_write() made. Damage is left in `io`.
int npy_count(ByteIo *io);

#endif
