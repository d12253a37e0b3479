// The files of shaders/, which the build compiles in.
#ifndef GPU_SOURCES_H
#define GPU_SOURCES_H

typedef struct {
    const char *name, *text;
} ShaderSource;

// Ends with a NULL name.
extern const ShaderSource shader_sources[];

#endif
