// Rendering every combination of a plan, with its index and contact sheet.
#ifndef SWEEP_SWEEP_H
#define SWEEP_SWEEP_H

#include "job/render.h"
#include "sweep/plan.h"
#include "sweep/sheet.h"

// The caller fills the first part, and releases the plan and the context.
typedef struct {
    SweepPlan plan;
    RenderContext context;
    const char *index_path;
    const char *table_index; // the index as a table, of which that is the companion; or NULL
    const char *sheet_path;  // or NULL
    int sheet_frame;         // for a sheet of films; -1 for the middle one

    // From sweep_check().
    PixelSize picture;       // of the first combination that can be rendered
    Workload load;           // what is left to do
    char sheet_comment[512]; // embedded in the sheet, to say whose it is
    bool sheet_made;         // the sheet is the only output, and this very sweep has made it
} Sweep;

// Follows sweep_check(). One failure does not stop the rest, but does fail the call at the end.
bool sweep_run(Sweep *sweep, Error *error);

// The request for a combination's output or, if it has none, for its picture on the sheet.
RenderRequest sweep_request(const Sweep *sweep, int index);

#endif
