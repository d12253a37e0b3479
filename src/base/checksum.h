// What stands for the content of a file that is too large to keep.
#ifndef BASE_CHECKSUM_H
#define BASE_CHECKSUM_H

#include "base/error.h"

typedef struct {
    char text[65]; // SHA-256, in hexadecimal
} Checksum;

// A file that is missing, not a regular file or over `limit` bytes is bad input, and is not read.
// Unless `copy` is NULL, the bytes are written there too. It heeds cancel_check().
bool checksum_file(const char *path, long long limit, const char *copy, Checksum *sum,
                   Error *error);

#endif
