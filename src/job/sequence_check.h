// Whether the frames of a sequence belong together: made alike in all but their number.
#ifndef JOB_SEQUENCE_CHECK_H
#define JOB_SEQUENCE_CHECK_H

#include "job/task.h"

// False if the nearest frames on disk that the task does not make are of another series.
// `difference` then says how they differ.
bool sequence_check_neighbours(const Task *task, Error *difference);

// Start from {0}.
typedef struct {
    FrameRange *parts; // runs of frames that belong together
    size_t count, capacity;
    Error difference; // between the first two
} SequenceParts;

// Divides the frames on disk. Those that do not say how they were made are passed over.
bool sequence_divide(const char *path, SequenceParts *parts, Error *error);
void sequence_parts_release(SequenceParts *parts);

#endif
