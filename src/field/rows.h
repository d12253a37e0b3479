// Running a method on the CPU: rows shared among threads, then uploaded.
#ifndef FIELD_ROWS_H
#define FIELD_ROWS_H

#include "field/method.h"

// Computes one row, on any thread.
typedef bool RowFunction(const void *context, int row, Error *error);

// Runs `function` for rows 0 to `count` - 1, stopping at the first failure or signal.
bool rows_run(RowFunction *function, const void *context, int count, Error *error);

// Computes `count` samples, the first at `start` and each next one `step` further on. A sample is
// one float, or two for an index field.
typedef bool RunFunction(const void *context, Point start, Point step, int count, float *samples,
                         Error *error);

// Fills `target` with the samples at the images of its pixel centres, moved by `shift`.
bool rows_draw(RunFunction *function, const void *context, Affine locate, Point shift,
               const Target *target, Error *error);

#endif
