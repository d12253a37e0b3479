// The signals that stop the program. Work heeds them through cancel_check().
#ifndef BASE_SIGNALS_H
#define BASE_SIGNALS_H

#include "base/error.h"

// Catches SIGINT, SIGTERM and SIGHUP, and turns SIGPIPE and SIGXFSZ into failed writes. A process
// that has not stopped two seconds after a signal is ended, with the same status, and
// says so plainly or as a JSON event.
bool signals_install(bool json, Error *error);

// For a child, which should end in that case without a word.
bool signals_silence(void);

// The signal that has arrived, or 0. Any thread may ask.
int signals_arrived(void);

#endif
