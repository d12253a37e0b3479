#include "density/chaos/device_histogram.h"

#include <GLES3/gl31.h>

#include "density/request.h"
#include "gpu/program.h"

// As in cells.glsl, and the shaders' layouts.
enum { COLOR_WORDS = 4, GROUP_SIZE = 64 };

static size_t bytes_of(int width, int height, int supersample) {
    return (size_t)width * (size_t)height * (size_t)(COLOR_WORDS + supersample * supersample) *
           sizeof(GLuint);
}

bool device_histogram_suits(const GpuDevice *device, int width, int height, int supersample) {
    return device->prefers_atomics && bytes_of(width, height, supersample) <= device->storage_bytes;
}

static GLuint use(const DeviceHistogram *histogram, Gpu *gpu, const char *file, Error *error) {
    const ProgramParams params = {
        .compute = file, .defines = SHADER_CONSTANT(BLUR_MASK) SHADER_CONSTANT(BLUR_STEPS)};
    const GLuint program = program_use(gpu, &params, error);
    if (program) {
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, histogram->buffer);
        program_set_int(program, "pixels_across", histogram->width);
        program_set_int(program, "cells_in_pixel", histogram->supersample * histogram->supersample);
    }
    return program;
}

static void dispatch(Gpu *gpu, int width, int height) {
    gpu->counts.draws++;
    glDispatchCompute((GLuint)(width + GROUP_SIZE - 1) / GROUP_SIZE, (GLuint)height, 1);
}

bool device_histogram_reset(DeviceHistogram *histogram, Gpu *gpu, int width, int height,
                            int supersample, Error *error) {
    if (!histogram->buffer)
        glGenBuffers(1, &histogram->buffer);
    if (bytes_of(width, height, supersample) > histogram->capacity) {
        gpu->counts.allocations++;
        histogram->capacity = 0;
        glBindBuffer(GL_SHADER_STORAGE_BUFFER, histogram->buffer);
        glBufferData(GL_SHADER_STORAGE_BUFFER, (GLsizeiptr)bytes_of(width, height, supersample),
                     NULL, GL_DYNAMIC_COPY);
        if (!gpu_check(gpu, "allocating a histogram", error))
            return false;
        histogram->capacity = bytes_of(width, height, supersample);
    }
    histogram->width = width;
    histogram->supersample = supersample;
    if (!use(histogram, gpu, "density/chaos/clear.comp", error))
        return false;
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    dispatch(gpu, width, height);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    return true;
}

bool device_histogram_add(DeviceHistogram *histogram, Gpu *gpu, const Target *points,
                          const uint8_t *colors, Error *error) {
    if (!target_reserve(gpu, &histogram->palette, GL_RGBA8UI, DENSITY_COLORS, 1, error))
        return false;
    target_upload(&histogram->palette, GL_RGBA_INTEGER, GL_UNSIGNED_BYTE, colors);
    const GLuint program = use(histogram, gpu, "density/chaos/tally.comp", error);
    if (!program)
        return false;
    program_set_texture(program, "points", 0, points->texture);
    program_set_texture(program, "palette", 1, histogram->palette.texture);
    dispatch(gpu, points->width, points->height);
    return true;
}

bool device_histogram_expose(const DeviceHistogram *histogram, Gpu *gpu, const Exposure *exposure,
                             Tile part, const Target *target, Error *error) {
    const GLuint program = use(histogram, gpu, "density/chaos/expose.comp", error);
    if (!program)
        return false;
    const BlurLaw *law = &exposure->blur;

    program_set_int(program, "is_linear", exposure->is_linear);
    program_set_float(program, "gain", fmin(exposure->gain, 1e30));
    program_set_vec4(program, "part", part.column, part.row, part.width, part.height);
    program_set_vec4(program, "blur", law->first, law->power, law->least, law->added);
    glBindImageTexture(0, target->texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA32F);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    dispatch(gpu, part.width, part.height);
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT);
    return true;
}

void device_histogram_release(DeviceHistogram *histogram) {
    if (histogram->buffer)
        glDeleteBuffers(1, &histogram->buffer);
    target_release(&histogram->palette);
}
