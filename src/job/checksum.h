// Telling whether a file has changed.
#ifndef JOB_CHECKSUM_H
#define JOB_CHECKSUM_H

#include "base/buffer.h"

// Appends the file's checksum in hexadecimal. False if it cannot be read.
bool checksum_append(const char *path, Buffer *text);

#endif
