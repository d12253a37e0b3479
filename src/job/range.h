// Runs of frames.
#ifndef JOB_RANGE_H
#define JOB_RANGE_H

// Both ends are included.
typedef struct {
    int first, last;
} FrameRange;

static inline int range_length(FrameRange range) {
    return range.last - range.first + 1;
}

#endif
