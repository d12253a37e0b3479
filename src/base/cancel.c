#include "base/cancel.h"

#include <signal.h>

#include "base/signals.h"

static _Thread_local const CancelToken *bound;

void cancel_bind(const CancelToken *token) {
    bound = token;
}

const CancelToken *cancel_bound(void) {
    return bound;
}

bool cancel_requested(void) {
    return signals_arrived() || (bound && bound->cancelled);
}

bool cancel_check(Error *error) {
    if (!cancel_requested())
        return true;
    const int number = signals_arrived();
    const char *name = number == SIGINT ? "SIGINT" : number == SIGHUP ? "SIGHUP" : "SIGTERM";
    error_set(error, STATUS_SIGNAL + number, NO_LOCATION, number ? "stopped by %s" : "cancelled",
              name);
    return false;
}
