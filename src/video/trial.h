// Only opening an encoder proves that it works: with these options, at this size, on this machine.
#ifndef VIDEO_TRIAL_H
#define VIDEO_TRIAL_H

#include "video/recipe.h"

// Refuses, as bad input and with the library's own reason, what the encoder or the container does.
// It borrows standard error while it runs.
bool trial_run(const Format *format, Error *error);

#endif
