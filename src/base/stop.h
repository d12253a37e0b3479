// The signal flag: long loops poll it, so that the program stops promptly and in good order.
#ifndef BASE_STOP_H
#define BASE_STOP_H

#include "base/error.h"

// Catches SIGINT, SIGTERM and SIGHUP, and turns SIGPIPE and SIGXFSZ into failed writes. A process
// that has not stopped two seconds after a signal is ended, with the same status, and
// says so plainly or as a JSON event.
bool stop_install(bool json, Error *error);

// The signal that has arrived, or 0. Any thread may ask.
int stop_signal(void);

// Fails, with status STATUS_SIGNAL plus the signal, once one has arrived.
bool stop_check(Error *error);

#endif
