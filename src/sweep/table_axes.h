// The axes that the columns of --table give a sweep.
#ifndef SWEEP_TABLE_AXES_H
#define SWEEP_TABLE_AXES_H

#include "job/report.h"
#include "sweep/plan.h"

// Adds an axis for each column, to a plan that has none. Refuses a column that neither sets
// anything nor is in the template.
bool table_axes_add(SweepPlan *plan, const char *path, Report *report, Error *error);

#endif
