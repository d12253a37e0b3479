// The combinations of a sweep, the file that each makes, and how far each has got.
#ifndef SWEEP_PLAN_H
#define SWEEP_PLAN_H

#include "job/task.h"
#include "sweep/axis.h"

enum {
    PLAN_VARIED_MAX = 16,
    PLAN_COLUMNS_MAX = 64,
    PLAN_AXES_MAX = PLAN_VARIED_MAX + PLAN_COLUMNS_MAX
};

typedef enum {
    COMBINATION_PENDING,
    COMBINATION_KEPT, // made by an earlier run
    COMBINATION_DONE,
    COMBINATION_FAILED,
} CombinationState;

typedef struct {
    char *path; // NULL if the sweep has no template
    CombinationState state;
    const OutputVersion *version; // that draws it; NULL until sweep_check()
    int frames;                   // in its output; 0 until then
    double dimension;             // at its first frame, likewise; NAN if it has none
    char *notes;                  // its scene's; or NULL
    char *failure;                // its message; or NULL
} Combination;

// Start from {0}. The last axis changes fastest. The table's columns come first, and change as one.
typedef struct {
    RenderRequest base; // its path is the template, or NULL. sweep_check() gives it a version
    SweepAxis axes[PLAN_AXES_MAX];
    int axis_count;
    const char *table_path; // or NULL
    int *table_lines;       // of its rows
    Combination *combinations;
    int count;
    const char **overrides; // for plan_request()
    // Every input is read once, so that no edit reaches a sweep that has started.
    Buffer text; // of the scene
    PackCache packs;
    const Collection *collection; // if it is one
    Snapshot files;               // that it names; from sweep_check()
    SoundAnalysis analysis;
} SweepPlan;

// Reads the scene. Release the plan whether or not this succeeds, and do not move it.
bool plan_init(SweepPlan *plan, const RenderRequest *base, Error *error);

// Adds an axis for each --vary, after any of a table. Refuses bad values, too many combinations, a
// bad template and names that collide.
bool plan_complete(SweepPlan *plan, const char *const *varied, int count, Error *error);
void plan_release(SweepPlan *plan);

// The combinations from one value of an axis to its next.
int plan_stride(const SweepPlan *plan, int axis);

const AxisValue *plan_value(const SweepPlan *plan, int combination, int axis);

// The request for a combination, with one more override unless `extra` is NULL. Its overrides last
// until the next call.
RenderRequest plan_request(const SweepPlan *plan, int combination, const char *extra);

// NAME=VALUE for each axis, with `separator` between them. The caller releases it.
Buffer plan_describe(const SweepPlan *plan, int combination, const char *separator);

// Refuses the whole sweep for a fault of one combination. Returns false.
bool plan_refuse(const SweepPlan *plan, int index, const char *message, Error *error);

// Records why a combination failed.
bool plan_mark_failed(SweepPlan *plan, int index, const Error *failure, Error *error);

const char *plan_state_name(CombinationState state);
int plan_count(const SweepPlan *plan, CombinationState state);

#endif
