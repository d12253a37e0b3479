// A fork of this process, which never outlives it.
#ifndef BASE_PROCESS_CHILD_H
#define BASE_PROCESS_CHILD_H

#include <sys/types.h>

#include "base/process/channel.h"

// Start from {0}.
typedef struct {
    pid_t pid; // 0 unless it has been started
    Channel channel;
    bool interrupted;
} Child;

typedef void ChildFunction(void *user, Channel parent);

// Only the main thread may call this, while no other runs and no GL context has been made.
bool child_start(Child *child, ChildFunction *function, void *user, Error *error);

// Waits until one of the started children has sent something or gone, and returns its index; or -1
// on failure. If this thread is cancelled meanwhile, so are they.
int child_await(Child *children, int count, Error *error);

// For when its channel has failed: ends it, says why it went, and returns false.
bool child_explain_loss(Child *child, Error *error);

// Kills it, and waits until it has gone.
void child_end(Child *child);

#endif
