// Shader programs, compiled on first use and then kept by the Gpu.
#ifndef GPU_PROGRAM_H
#define GPU_PROGRAM_H

#include <GLES3/gl3.h>

#include "gpu/gpu.h"

// Each shader is prelude.glsl, then the defines, then its file. A line `#include "NAME"` stands
// for another file, by its path within shaders/.
typedef struct {
    const char *vertex; // NULL for cover.vert
    const char *fragment;
    const char *defines;  // words such as "ALPHA SAMPLES=4"; or NULL
    const char *appendix; // text that ends the fragment shader; or NULL. Its faults are bad input,
                          // and the message is the compiler's log
    const char *compute;  // in place of the vertex and fragment shaders, for OpenGL ES 3.1; or NULL
    bool has_library;     // it includes many functions and calls few, so the rest are best left out
} ProgramParams;

// A word for `defines` that hands a shader the value of a macro, which must be a plain number.
#define SHADER_CONSTANT(name) " " #name "=" SHADER_TEXT(name)
#define SHADER_TEXT(value) #value

// Makes the program current and returns it; 0 on failure.
GLuint program_use(Gpu *gpu, const ProgramParams *params, Error *error);

// The same for a fragment shader that is run by cover.vert. `defines` may be NULL.
GLuint program_use_cover(Gpu *gpu, const char *fragment, const char *defines, Error *error);

// Deletes all but those that were used last. So no program may be held from one frame to the next.
void program_trim(Gpu *gpu);

// These set a uniform of the current program. One that the compiler dropped is passed over.
void program_set_int(GLuint program, const char *name, int value);
void program_set_float(GLuint program, const char *name, double value);
void program_set_vec2(GLuint program, const char *name, double x, double y);
void program_set_vec4(GLuint program, const char *name, double x, double y, double z, double w);
void program_set_texture(GLuint program, const char *name, int unit, GLuint texture);

// Runs the current program, whose vertex shader is cover.vert, over the viewport.
void program_cover(Gpu *gpu);

// Runs the current program on `count` strips of four vertices, which have no attributes.
void program_instances(Gpu *gpu, int count);

#endif
