// Cancelling long work. Loops poll cancel_check(), so that they stop promptly and in good order.
#ifndef BASE_CANCEL_H
#define BASE_CANCEL_H

#include <stdatomic.h>

#include "base/error.h"

// Cancels the work of the threads that are bound to it. Start from {0}. Any thread may set it, and
// may clear it again once that work has returned.
typedef struct {
    atomic_bool cancelled;
} CancelToken;

// Binds the calling thread to a token, or with NULL to none, as it is at first.
void cancel_bind(const CancelToken *token);

// The calling thread's token, for the threads that it starts to bind to.
const CancelToken *cancel_bound(void);

// Whether a signal has arrived, or the calling thread's token is set.
bool cancel_requested(void);

// Fails if so: with STATUS_SIGNAL plus the signal's number, which for a token is 0.
bool cancel_check(Error *error);

#endif
