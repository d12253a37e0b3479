// A sweep's index: one JSON object, with a line for its heading and one for each combination.
// The file lists the sweep that wrote to it last; that of another is kept beside it.
#ifndef SWEEP_INDEX_FILE_H
#define SWEEP_INDEX_FILE_H

#include "sweep/plan.h"

typedef struct {
    bool ended; // false while there is more to do
    int renderer;
} IndexHeading;

// `sheet` may be NULL. The caller releases the text.
Buffer index_file_text(const SweepPlan *plan, const char *sheet, bool ended);

// Whether the file is an index. If not, `heading` is left alone.
bool index_file_read_heading(const char *path, IndexHeading *heading);

// Where the index with this text is kept while another sweep's is at `path`.
Path index_file_spare_path(const char *path, const char *text);

// `moved` gets the name under which another sweep's index is now kept, or is left alone.
bool index_file_write(const char *path, const Buffer *text, Path *moved, Error *error);

#endif
