// NumPy's array file, for the field itself: float32, height by width.
#ifndef VIDEO_NPY_H
#define VIDEO_NPY_H

#include "video/container.h"

#define NPY_MAGIC "\x93NUMPY"

PictureWriter npy_write;

// Checks the size of a file that npy_write() made. Damage is left in the stream.
int npy_count(Stream *stream);

#endif
