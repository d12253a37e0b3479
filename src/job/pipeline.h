// Frames pass from the GL thread to the encoder's thread through a ring of images.
#ifndef JOB_PIPELINE_H
#define JOB_PIPELINE_H

#include "job/render_context.h"

// Takes frames in order, on a thread of its own. The image lasts only for the call.
typedef bool FrameConsumer(void *user, int frame, const Image *image, Error *error);

// Renders the frames on this thread while `consume` works on another, and reports each one taken.
bool pipeline_run(RenderContext *context, const int *frames, int count, FrameConsumer *consume,
                  void *user, Error *error);

// The memory that pipeline_run() holds for `count` frames.
size_t pipeline_queue_bytes(const Image *image, int count);

#endif
