// EGL: finding displays, and opening a context on one.
#ifndef GPU_CONTEXT_H
#define GPU_CONTEXT_H

#include <EGL/egl.h>

#include "base/error.h"

enum { GPU_DEVICES_MAX = 32 };

typedef struct {
    char name[160], version[96];
    int number;           // as `escapement devices` lists it
    int cuda_index;       // or -1
    int texture_size;     // the longest side of a texture
    size_t storage_bytes; // of a buffer for compute shaders; 0 if it has none
    bool software;
    bool prefers_atomics; // whether it plays a chaos game faster than the CPU would
    bool float_filter;    // whether 32-bit float textures can be filtered
    bool float_blend;     // and blended
    bool fetches;         // whether a shader can read the pixel that it draws over
    bool coarse_weights;  // for tests: imitate the 8-bit bilinear weights of hardware
} GpuDevice;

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
