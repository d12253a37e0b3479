// A sweep's index as a CSV file. While the sweep is unfinished, a hidden index in JSON lies beside
// it, for resuming.
#ifndef SWEEP_INDEX_TABLE_H
#define SWEEP_INDEX_TABLE_H

#include "sweep/plan.h"

Path index_table_companion(const char *path);

// Whether the file starts as such an index does.
bool index_table_recognise(const char *path);

bool index_table_write(const SweepPlan *plan, const char *path, Error *error);

#endif
