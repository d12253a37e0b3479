// Serves a page that shows a scene, and draws what that asks for.
#ifndef PREVIEW_PREVIEW_H
#define PREVIEW_PREVIEW_H

#include "job/task.h"

typedef struct {
    RenderRequest request; // for a PNG still
    const char *device;    // as gpu_create() takes it
    const char *options;   // which end the command that the page shows; each starts with a space
    int port;              // 0 for any
    bool (*announce)(const char *address, const void *context, Error *error);
    const void *context;
} PreviewParams;

// Refuses a scene that is at fault to begin with. Then it serves until a signal arrives, so it
// always fails in the end.
bool preview_run(const PreviewParams *params, Error *error);

#endif
