// A texture that can be drawn into. Row 0 is the top of a picture, in every pass.
#ifndef GPU_TARGET_H
#define GPU_TARGET_H

#include <GLES3/gl3.h>

#include "gpu/gpu.h"

// Start from {0}. It samples by nearest texel, clamped at its edges.
typedef struct {
    GLuint texture, framebuffer;
    GLenum format;     // such as GL_R32F
    int width, height; // the part in use, from texel (0, 0)
    int capacity_width, capacity_height;
} Target;

// Allocates only when the format changes or the size outgrows the capacity; contents then go.
bool target_reserve(Gpu *gpu, Target *target, GLenum format, int width, int height, Error *error);

// The same, for a side of up to 2048, which every device allows, however poor it is made to seem.
bool target_reserve_small(Gpu *gpu, Target *target, GLenum format, int width, int height,
                          Error *error);

void target_release(Target *target);

// GL_LINEAR or GL_NEAREST, until the next allocation. See GpuDevice.float_filter.
void target_set_filter(const Target *target, GLenum filter);

// Draws go to the part in use from now on.
void target_bind(const Target *target);

// Binds the target, and sets every channel of every texel.
void target_clear(const Target *target, float value);

void target_swap(Target *a, Target *b);

// Fills the part in use from tightly packed rows, given as for glTexSubImage2D.
void target_upload(const Target *target, GLenum layout, GLenum type, const void *pixels);
void target_upload_part(const Target *target, int left, int top, int width, int height,
                        GLenum layout, GLenum type, const void *pixels);

#endif
