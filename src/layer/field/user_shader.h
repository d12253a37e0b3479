// A scene's own colour shader: `vec4 shade(Pixel p)`, which user.glsl calls.
#ifndef LAYER_FIELD_USER_SHADER_H
#define LAYER_FIELD_USER_SHADER_H

#include "gpu/program.h"
#include "scene/types.h"

// Appends the shader of `state`, after a uniform for each parameter that it names.
bool user_shader_write(const LayerState *state, Buffer *appendix, Error *error);

// Rewrites the compiler's log in `error` as the first fault, at the user's file and line.
void user_shader_explain(const Look *look, Error *error);

// Sets the uniforms that only a user's shader needs.
void user_shader_set(GLuint program, const LayerState *state);

#endif
