// Makes a film of two frames in memory, by way of a chunk and a join, and reads it back. Some
// encoders and containers show only then that they do not go together, or that alpha is lost.
#ifndef VIDEO_TRIAL_FILM_H
#define VIDEO_TRIAL_FILM_H

#include "video/format.h"

// Any failure is bad input.
bool trial_film_check(const OutputFormat *format, Error *error);

#endif
