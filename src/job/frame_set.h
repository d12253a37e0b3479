// Some of a film's frames, in rising order.
#ifndef JOB_FRAME_SET_H
#define JOB_FRAME_SET_H

#include "base/buffer.h"

// Those of a set from one to another, both included.
typedef struct {
    int first, last, count;
} FrameRange;

// Start from {0}.
typedef struct {
    int first, last, count;
    int *listed; // may be NULL if it has every frame from `first` to `last`
} FrameSet;

// Whether it is a list, with commas, of N, A-B and A- (to the end); the last two may end in :STEP.
bool frame_set_is_valid(const char *text);

// Reads such a list, for a film of `length` frames. A frame beyond those is bad input.
bool frame_set_parse(FrameSet *set, const char *text, int length, Error *error);
void frame_set_release(FrameSet *set);

// Appends the one list that stands for this set. With no gaps, that is A-B.
void frame_set_append(const FrameSet *set, Buffer *text);

// The frame at a place, from 0.
int frame_set_at(const FrameSet *set, int place);

// How many of its frames are below this one.
int frame_set_place(const FrameSet *set, int frame);

// The `count` frames from a place on, or as many as there are.
FrameRange frame_set_range(const FrameSet *set, int place, int count);

bool frame_set_has(const FrameSet *set, int frame);

#endif
