// EGL: finding displays, and opening a context on one. For gpu/ alone.
#ifndef GPU_CONTEXT_H
#define GPU_CONTEXT_H

#include <EGL/egl.h>

#include "gpu/gpu.h"

typedef struct {
    EGLDisplay display;
    EGLContext context;
    GpuDevice device;
    unsigned (*reset_status)(void); // or NULL
} EglContext;

// Fills in a display for each device that EGL lists, and returns how many.
int context_displays(EGLDisplay displays[GPU_DEVICES_MAX]);

// The display to try when no listed device works; it may be null.
EGLDisplay context_fallback_display(void);

// Makes a context current, or says why this display is of no use and leaves nothing open.
bool context_open(EglContext *context, EGLDisplay display, Error *error);
void context_close(EglContext *context);

bool context_is_lost(const EglContext *context);

#endif
