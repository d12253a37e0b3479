// The index on disk. It lists the sweep that wrote to it last; that of another is kept beside it.
#ifndef SWEEP_INDEX_FILE_H
#define SWEEP_INDEX_FILE_H

#include "base/file.h"

// Where the index with this text is kept while another sweep's is at `path`.
Path index_file_spare_path(const char *path, const char *text);

// `moved` gets the name under which another sweep's index is now kept, or is left alone.
bool index_file_write(const char *path, const Buffer *text, Path *moved, Error *error);

#endif
