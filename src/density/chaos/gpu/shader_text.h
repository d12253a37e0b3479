// The shader for an xform: its text, which depends only on the kinds of its variations and those of
// the finals, and its numbers.
#ifndef DENSITY_CHAOS_GPU_SHADER_TEXT_H
#define DENSITY_CHAOS_GPU_SHADER_TEXT_H

#include "base/buffer.h"
#include "density/request.h"

// OpenGL ES promises 224 vectors of uniforms.
enum { XFORM_NUMBERS_MAX = 4 * 220 };

typedef struct {
    Buffer text;                      // which ends chaos.frag
    float numbers[XFORM_NUMBERS_MAX]; // the first four are for each step to fill in
    int count;                        // of the numbers that it needs, which may be too many
} XformShader;

// Release the text afterwards.
void xform_shader_write(XformShader *shader, const DensityRequest *request, int index);

#endif
