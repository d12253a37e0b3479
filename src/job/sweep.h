// Rendering every combination of a plan, with its index and contact sheet.
#ifndef JOB_SWEEP_H
#define JOB_SWEEP_H

#include "job/plan.h"
#include "job/render.h"
#include "job/sheet.h"

// The caller fills the first part, and releases the plan and the studio.
typedef struct {
    Plan plan;
    Studio studio;
    RenderParams render;
    const char *index_path;
    const char *sheet_path; // or NULL
    int sheet_frame;        // for a sheet of films; -1 for the middle one

    // From sweep_check().
    Size picture;         // of the first combination that can be rendered
    char sheet_mark[512]; // embedded in the sheet, to say whose it is
    bool sheet_made;      // the sheet is the only output, and this very sweep has made it
} Sweep;

// Loads every combination, marks those that are made already, and writes nothing. Bad input in any
// refuses the sweep, but under entry=* an entry that cannot be rendered is merely marked as failed.
bool sweep_check(Sweep *sweep, Error *error);

// One failure does not stop the rest, but does fail the call at the end.
bool sweep_run(Sweep *sweep, Error *error);

// Records why a combination failed.
bool sweep_mark_failed(Sweep *sweep, int index, const Error *failure, Error *error);

// The order for a combination's output or, if it has none, for its picture on the sheet.
Order sweep_order(const Sweep *sweep, int index);

// The order for a still of one combination at `frame`, fit for the sheet.
Order sweep_sheet_order(const Sweep *sweep, int index, int frame, const char *size_override);

#endif
