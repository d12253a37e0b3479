// Encoder options that would have an encoder keep files of its own, which chunks cannot share.
#ifndef VIDEO_CODECS_SIDE_FILES_H
#define VIDEO_CODECS_SIDE_FILES_H

#include "base/error.h"

// Refuses, as bad input, an option that asks for several passes, a log or a dump.
bool side_files_check(const char *key, const char *value, Error *error);

#endif
