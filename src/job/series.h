// Whether the frames of a sequence belong together: made alike in all but their number.
#ifndef JOB_SERIES_H
#define JOB_SERIES_H

#include "job/task.h"

// False if the nearest frames on disk that the task does not make are of another series.
// `difference` then says how they differ.
bool series_fits(const Task *task, Error *difference);

// Start from {0}.
typedef struct {
    FrameRange *parts; // runs of frames that belong together
    size_t count, capacity;
    Error difference; // between the first two
} SeriesParts;

// Divides the frames on disk. Those that do not say how they were made are passed over.
bool series_divide(const char *path, SeriesParts *parts, Error *error);
void series_release(SeriesParts *parts);

#endif
