// A GL context that draws frames, in this process or in one of its own.
//
// Threads would not do. Mesa's llvmpipe has one rasteriser for a process, at which all its contexts
// take turns.
#ifndef JOB_WORKERS_WORKER_H
#define JOB_WORKERS_WORKER_H

#include "base/process/child.h"
#include "picture/picture.h"

// Start from {0}. One thread at a time may use it: unless it is forked, the one that opened it.
typedef struct {
    GpuDevice device;
    GpuCounts counts; // as of the last frame collected

    Gpu *gpu; // these two if it works in this process
    Picture *picture;
    Child child; // or else this

    // A frame that failed to start is reported in its turn.
    int in_flight;
    bool failed;
    Error failure;
} Worker;

// Opens a context in this process, unless that has been done. Then, unless `params` is NULL, it
// turns to that scene, and a fault in the scene's shader shows.
bool worker_open(Worker *worker, const char *device, const PictureParams *params, Error *error);

// The same in a child, which is one of `count` that share the cores. Follow with worker_await().
bool worker_fork(Worker *worker, const char *device, const PictureParams *params, int count,
                 Error *error);
bool worker_await(Worker *worker, Error *error);

void worker_release(Worker *worker);

// As picture_start() and picture_collect(), but any failure shows when its frame is collected.
void worker_start(Worker *worker, int frame);
bool worker_collect(Worker *worker, const Image *image, Error *error);

// Makes an image of the size and format that a worker with these `params` fills.
bool worker_init_image(const PictureParams *params, Image *image, Error *error);

#endif
