// A flame that is too dear to time is timed at a smaller size, and with fewer samples.
#ifndef JOB_STAND_IN_H
#define JOB_STAND_IN_H

#include "job/render_context.h"
#include "job/task.h"

// Start from {0}.
typedef struct {
    const Task *task; // the one to time: the real one, or `own`
    double scale;     // real pixels to one of its own
    double spared;    // seconds of a frame of its own that are not to be scaled so
    double added;     // seconds that a real frame takes besides
    double once;      // and that a worker takes for its first frame alone
    double memory;    // bytes that a real worker draws with besides

    Task own;
    const char **overrides;
    char size[48], supersample[48];
} StandIn;

// Leaves the context set up for the task to time. Release it whether or not this succeeds.
bool stand_in_prepare(StandIn *stand_in, RenderContext *context, const Task *real, Error *error);
void stand_in_release(StandIn *stand_in);

#endif
