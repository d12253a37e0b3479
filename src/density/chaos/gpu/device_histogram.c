#include "density/chaos/gpu/device_histogram.h"

#include <GLES3/gl31.h>
#include <sys/param.h>

#include "gpu/program.h"

// As in cells.glsl, and the shaders' layouts.
enum { COLOR_WORDS = 4, GROUP_SIZE = 64 };

static size_t row_bytes(const DensityRequest *request) {
    const size_t supersample = (size_t)request->supersample;
    return (size_t)request->window.width / supersample * (COLOR_WORDS + supersample * supersample) *
           sizeof(GLuint);
}

static int band_rows(const GpuDevice *device, const DensityRequest *request) {
    return (int)MIN(device->storage_bytes / row_bytes(request),
                    (size_t)(request->window.height / request->supersample));
}

bool device_histogram_suits(const GpuDevice *device, const DensityRequest *request) {
    return device->prefers_atomics && HISTOGRAM_BANDS_MAX * band_rows(device, request) >=
                                          request->window.height / request->supersample;
}

static GLuint use(const DeviceHistogram *histogram, Gpu *gpu, const char *file, Error *error) {
    const ProgramParams params = {
        .compute = file, .defines = SHADER_CONSTANT(BLUR_MASK) SHADER_CONSTANT(BLUR_STEPS)};
    const GLuint program = program_use(gpu, &params, error);
    if (program) {
        program_set_int(program, "pixels_across", histogram->width);
        program_set_int(program, "cells_in_pixel", histogram->supersample * histogram->supersample);
    }
    return program;
}

// Runs the current program over a grid, once for each band. With no height, the grid is the band.
static void dispatch(const DeviceHistogram *histogram, Gpu *gpu, GLuint program, int width,
                     int height) {
    for (int top = 0; top < histogram->height; top += histogram->band_rows) {
        const int rows = MIN(histogram->band_rows, histogram->height - top);
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
                         histogram->bands[top / histogram->band_rows].buffer);
        program_set_int(program, "band_start", top * histogram->width);
        program_set_int(program, "band_pixels", rows * histogram->width);
        gpu->counts.draws++;
        glDispatchCompute((GLuint)(width + GROUP_SIZE - 1) / GROUP_SIZE,
                          (GLuint)(height ? height : rows), 1);
    }
}

static bool reserve_band(HistogramBand *band, Gpu *gpu, size_t bytes, Error *error) {
    if (bytes <= band->capacity)
        return true;
    if (!band->buffer)
        glGenBuffers(1, &band->buffer);
    gpu->counts.allocations++;
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, band->buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, (GLsizeiptr)bytes, NULL, GL_DYNAMIC_COPY);
    const bool ok = gpu_check(gpu, "allocating a histogram", error);
    band->capacity = ok ? bytes : 0;
    return ok;
}

bool device_histogram_reset(DeviceHistogram *histogram, Gpu *gpu, const DensityRequest *request,
                            Error *error) {
    histogram->supersample = request->supersample;
    histogram->width = request->window.width / request->supersample;
    histogram->height = request->window.height / request->supersample;
    histogram->band_rows = band_rows(gpu_device(gpu), request);
    histogram->steps = 0;
    for (int top = 0; top < histogram->height; top += histogram->band_rows)
        if (!reserve_band(&histogram->bands[top / histogram->band_rows], gpu,
                          (size_t)MIN(histogram->band_rows, histogram->height - top) *
                              row_bytes(request),
                          error))
            return false;
    const GLuint program = use(histogram, gpu, "density/chaos/clear.comp", error);
    if (!program)
        return false;
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    dispatch(histogram, gpu, program, histogram->width, 0);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    return true;
}

bool device_histogram_set_palette(DeviceHistogram *histogram, Gpu *gpu,
                                  const DensityRequest *request, Error *error) {
    uint8_t colors[DENSITY_COLORS][4];
    density_palette_bytes(request, colors);
    if (!target_reserve(gpu, &histogram->palette, GL_RGBA8UI, DENSITY_COLORS, 1, error))
        return false;
    target_upload(&histogram->palette, GL_RGBA_INTEGER, GL_UNSIGNED_BYTE, colors);
    return true;
}

bool device_histogram_add(DeviceHistogram *histogram, Gpu *gpu, const Target *points,
                          Error *error) {
    const GLuint program = use(histogram, gpu, "density/chaos/tally.comp", error);
    if (!program)
        return false;
    program_set_texture(program, "points", 0, points->texture);
    program_set_texture(program, "palette", 1, histogram->palette.texture);
    program_set_int(program, "step_number", histogram->steps++);
    dispatch(histogram, gpu, program, points->width, points->height);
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
    // The image must not be written while the last tile's passes still read it, or write it.
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
    dispatch(histogram, gpu, program, part.width, part.height);
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT);
    return true;
}

void device_histogram_release(DeviceHistogram *histogram) {
    for (int i = 0; i < HISTOGRAM_BANDS_MAX; i++)
        if (histogram->bands[i].buffer)
            glDeleteBuffers(1, &histogram->bands[i].buffer);
    target_release(&histogram->palette);
}
