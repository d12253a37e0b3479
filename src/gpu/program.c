#include "gpu/program.h"

#include <GLES3/gl31.h>
#include <string.h>

#include "base/memory.h"
#include "gpu/shader_source.h"

// Several times what most scenes use.
enum { PROGRAMS_KEPT = 64 };

static bool report(const char *log, const char *file, const char *appendix, Error *error) {
    return appendix ? error_input(error, "%s", log)
                    : error_failed(error, "the driver refuses shader %s: %s", file, log);
}

static bool attach(GLuint program, GLenum stage, const char *file, const ProgramParams *params,
                   Error *error) {
    const char *appendix = stage == GL_VERTEX_SHADER ? NULL : params->appendix;
    Buffer source = {0};
    bool ok = shader_source_assemble(&source, file, params->defines, appendix, error);
    if (ok) {
        if (params->has_library)
            shader_source_drop_unused(&source);
        static const char version[] = "#version 310";
        if (stage == GL_COMPUTE_SHADER && source.length > strlen(version))
            memcpy(source.data, version, strlen(version));
        const GLuint shader = glCreateShader(stage);
        const char *text = buffer_text(&source);
        GLint compiled = GL_FALSE;
        char log[sizeof error->message] = "";
        glShaderSource(shader, 1, &text, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        glAttachShader(program, shader);
        glDeleteShader(shader);
        ok = compiled || report(log, file, appendix, error);
    }
    buffer_release(&source);
    return ok;
}

static bool build(GLuint program, const ProgramParams *params, Error *error) {
    const char *vertex = params->vertex ? params->vertex : "gpu/cover.vert";
    const char *last = params->compute ? params->compute : params->fragment;
    if ((!params->compute && !attach(program, GL_VERTEX_SHADER, vertex, params, error)) ||
        !attach(program, params->compute ? GL_COMPUTE_SHADER : GL_FRAGMENT_SHADER, last, params,
                error))
        return false;
    GLint linked = GL_FALSE;
    char log[sizeof error->message] = "";
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || report(log, last, params->appendix, error);
}

static GLuint move_to_front(Gpu *gpu, size_t index) {
    const CachedProgram program = gpu->programs[index];
    memmove(gpu->programs + 1, gpu->programs, index * sizeof program);
    gpu->programs[0] = program;
    return program.name;
}

// Takes over `key` if it builds a new program.
static GLuint find_or_build(Gpu *gpu, Buffer *key, const ProgramParams *params, Error *error) {
    for (size_t i = 0; i < gpu->program_count; i++)
        if (strcmp(buffer_text(&gpu->programs[i].key), buffer_text(key)) == 0)
            return move_to_front(gpu, i);
    if (!memory_reserve(&gpu->programs, &gpu->program_capacity, gpu->program_count + 1,
                        sizeof *gpu->programs, error))
        return 0;
    const GLuint program = glCreateProgram();
    gpu->counts.compiles++;
    if (!build(program, params, error) || !gpu_check(gpu, "compiling shaders", error)) {
        glDeleteProgram(program);
        return 0;
    }
    gpu->programs[gpu->program_count++] = (CachedProgram){*key, program};
    *key = (Buffer){0};
    return move_to_front(gpu, gpu->program_count - 1);
}

GLuint program_use(Gpu *gpu, const ProgramParams *params, Error *error) {
    const char *const parts[] = {params->vertex, params->fragment, params->defines,
                                 params->appendix, params->compute};
    Buffer key = {0};
    for (int i = 0; i < COUNT_OF(parts); i++)
        buffer_printf(&key, "%s\n", parts[i] ? parts[i] : "");
    const GLuint program = buffer_check(&key, error) ? find_or_build(gpu, &key, params, error) : 0;
    buffer_release(&key);
    glUseProgram(program);
    return program;
}

GLuint program_use_cover(Gpu *gpu, const char *fragment, const char *defines, Error *error) {
    return program_use(gpu, &(ProgramParams){.fragment = fragment, .defines = defines}, error);
}

void program_trim(Gpu *gpu) {
    while (gpu->program_count > PROGRAMS_KEPT) {
        CachedProgram *oldest = &gpu->programs[--gpu->program_count];
        glDeleteProgram(oldest->name);
        buffer_release(&oldest->key);
    }
}

void program_set_int(GLuint program, const char *name, int value) {
    glUniform1i(glGetUniformLocation(program, name), value);
}

void program_set_float(GLuint program, const char *name, double value) {
    glUniform1f(glGetUniformLocation(program, name), (float)value);
}

void program_set_vec2(GLuint program, const char *name, double x, double y) {
    glUniform2f(glGetUniformLocation(program, name), (float)x, (float)y);
}

void program_set_vec4(GLuint program, const char *name, double x, double y, double z, double w) {
    glUniform4f(glGetUniformLocation(program, name), (float)x, (float)y, (float)z, (float)w);
}

void program_set_texture(GLuint program, const char *name, int unit, GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    glBindTexture(GL_TEXTURE_2D, texture);
    program_set_int(program, name, unit);
}

void program_cover(Gpu *gpu) {
    gpu->counts.draws++;
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void program_instances(Gpu *gpu, int count) {
    gpu->counts.draws++;
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);
}
