// The packets of a film's sound: encoded, or where that is exact, copied from the track.
#ifndef VIDEO_SOUND_SOUNDTRACK_H
#define VIDEO_SOUND_SOUNDTRACK_H

#include <libavformat/avformat.h>

#include "video/format.h"

typedef struct Soundtrack Soundtrack;

// Whether files of this format can have sound.
bool soundtrack_suits(const OutputFormat *format);

// Tries what a join will do with the track. The plan needs no runs or frames.
bool soundtrack_check(SoundPlan plan, const OutputFormat *format, Error *error);

// The plan must outlive it.
Soundtrack *soundtrack_create(const SoundPlan *plan, const OutputFormat *format, Error *error);
void soundtrack_destroy(Soundtrack *soundtrack);

// Adds its stream, and returns any error of libav's.
int soundtrack_add_stream(Soundtrack *soundtrack, AVFormatContext *muxer);

// Gives the next packet, timed for that stream, if it starts before `seconds`; otherwise NULL.
// The packet is the caller's to write, before the next call.
bool soundtrack_next(Soundtrack *soundtrack, double seconds, AVPacket **packet, Error *error);

#endif
