// What a Gpu holds. For gpu/ alone.
#ifndef GPU_STATE_H
#define GPU_STATE_H

#include <GLES3/gl3.h>

#include "base/buffer.h"
#include "gpu/context.h"

typedef struct {
    Buffer key; // all that the program was made from
    GLuint name;
} CachedProgram;

struct Gpu {
    EglContext context;
    GpuCounts counts;
    CachedProgram *programs;
    size_t program_count, program_capacity;
};

#endif
