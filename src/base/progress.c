#include "base/progress.h"

static _Thread_local Progress *bound;
static _Thread_local ProgressSpan span;

void progress_bind(Progress *progress) {
    bound = progress;
    span = (ProgressSpan){0, 1};
}

ProgressSpan progress_enter(int part, int count) {
    const ProgressSpan outer = span;
    span = (ProgressSpan){outer.start + outer.length * part / count, outer.length / count};
    return outer;
}

void progress_leave(ProgressSpan outer) {
    progress_mark(1);
    span = outer;
}

void progress_mark(double share) {
    const double reached = span.start + span.length * share;
    if (bound && reached > bound->share)
        bound->share = reached;
}
