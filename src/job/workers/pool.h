// Deals numbered items of work, in order, to processes that each do one at a time.
#ifndef JOB_WORKERS_POOL_H
#define JOB_WORKERS_POOL_H

#include "job/render_context.h"

typedef struct {
    int count;
    void *user;
    bool draws; // each process opens its devices as it starts

    // In this process, as an item's turn comes. False skips it. May be NULL.
    bool (*begin)(void *user, int item);

    // In any process, so `result` is all that it can hand back. `context` has that process's share
    // of the workers.
    bool (*work)(void *user, RenderContext *context, int item, Buffer *result, Error *error);

    // In this process, as items finish. `failure` is NULL on success. False stops the dealing,
    // though items that are under way still end.
    bool (*end)(void *user, int item, const Buffer *result, const Error *failure, Error *error);
} PoolWork;

// Start from {0}.
typedef struct {
    RenderContext *context;
    const PoolWork *work;
    int size;
    Child *children;
    int *items; // that each child is working on, or -1
} Pool;

// Forks `size` processes, which see memory as it is now. With 0, this process does the work.
bool pool_start(Pool *pool, RenderContext *context, const PoolWork *work, int size, Error *error);

// Fails with the error of the first `end` to return false.
bool pool_run(Pool *pool, Error *error);

void pool_release(Pool *pool);

#endif
