// Makes x265's pool of threads the same on every machine, and keeps it to the process's cores.
#ifndef VIDEO_CODECS_X265_POOL_H
#define VIDEO_CODECS_X265_POOL_H

#include <stdbool.h>

// An entry for x265-params, with the colon that follows it. With `keep_header`, it asks for no pool
// where x265 by itself would have none, since the stream's header tells of that.
const char *x265_pool_entry(bool keep_header);

#endif
