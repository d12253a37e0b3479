// The combinations of a sweep, the file that each makes, and how far each has got.
#ifndef JOB_PLAN_H
#define JOB_PLAN_H

#include "job/axis.h"
#include "job/task.h"

enum { PLAN_AXES_MAX = 16 };

typedef enum {
    COMBINATION_PENDING,
    COMBINATION_KEPT, // made by an earlier run
    COMBINATION_DONE,
    COMBINATION_FAILED,
} CombinationState;

typedef struct {
    char *path; // NULL if the sweep has no template
    CombinationState state;
    char *failure; // its message; or NULL
} Combination;

// Start from {0}. The last axis changes fastest.
typedef struct {
    Order base; // its path is the template, or NULL
    Axis axes[PLAN_AXES_MAX];
    int axis_count;
    Combination *combinations;
    int count;
    const char **overrides; // for plan_order()
    Buffer text;            // of the scene, if it is a collection
    Collection *collection;
} Plan;

// Refuses bad values, too many combinations, a bad template and names that collide. Release the
// plan whether or not this succeeds.
bool plan_init(Plan *plan, const Order *base, const char *const *varied, int count, Error *error);
void plan_release(Plan *plan);

const AxisValue *plan_value(const Plan *plan, int combination, int axis);

// The order for a combination, with one more override unless `extra` is NULL. Its overrides last
// until the next call.
Order plan_order(const Plan *plan, int combination, const char *extra);

// Appends NAME=VALUE for each axis, with `separator` between them.
void plan_describe(const Plan *plan, int combination, const char *separator, Buffer *text);

int plan_tally(const Plan *plan, CombinationState state);

// The index: one JSON object. `sheet` may be NULL; `ended` is false while there is more to do.
void plan_write_index(const Plan *plan, const char *sheet, bool ended, Buffer *text);

// Whether a text is an index and, if so, whether its sweep had ended.
bool plan_recognise_index(const char *text, bool *ended);

#endif
