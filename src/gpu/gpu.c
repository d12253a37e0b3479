#include "gpu/gpu.h"

#include <stdlib.h>
#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"

enum { CONTEXT_LOST = 0x0507 }; // from KHR_robustness

// Steps through the displays that work.
typedef struct {
    EGLDisplay displays[GPU_DEVICES_MAX + 1];
    int devices, next, found;
    Error last_fault;
} DeviceSearch;

static void search_start(DeviceSearch *search) {
    *search = (DeviceSearch){.last_fault.message = "EGL lists no device"};
    search->devices = context_displays(search->displays);
    search->displays[search->devices] = context_fallback_display();
}

static bool search_next(DeviceSearch *search, EglContext *context) {
    // The fallback would only repeat a device already found.
    while (search->next < search->devices + (search->found == 0)) {
        if (context_open(context, search->displays[search->next++], &search->last_fault)) {
            context->device.number = search->found++;
            return true;
        }
    }
    return false;
}

static bool report_none(const DeviceSearch *search, Error *error) {
    return error_failed(error,
                        "no OpenGL ES 3 device: %s. Install a GPU driver, or Mesa for software "
                        "rendering (Debian: libegl-mesa0 and libgl1-mesa-dri)",
                        search->last_fault.message);
}

int gpu_list(GpuDevice devices[GPU_DEVICES_MAX], Error *error) {
    DeviceSearch search;
    search_start(&search);
    for (EglContext context; search_next(&search, &context); context_close(&context))
        devices[search.found - 1] = context.device;
    return search.found > 0 || report_none(&search, error) ? search.found : -1;
}

// Opens device `number`; or, if that is negative, the first of the given kind.
static bool open_match(DeviceSearch *search, int number, bool software, EglContext *context) {
    search_start(search);
    for (; search_next(search, context); context_close(context))
        if (number >= 0 ? search->found - 1 == number : context->device.software == software)
            return true;
    return false;
}

// With no GPU the software device is usually the last, and need not be opened twice.
static bool open_default(DeviceSearch *search, EglContext *context) {
    search_start(search);
    for (; search_next(search, context); context_close(context))
        if (!context->device.software || search->next >= search->devices)
            return true;
    return open_match(search, -1, true, context);
}

static bool open_choice(const char *choice, EglContext *context, Error *error) {
    DeviceSearch search;
    if (!choice)
        return open_default(&search, context) || report_none(&search, error);
    if (strcmp(choice, "gpu") == 0)
        return open_match(&search, -1, false, context) ||
               error_failed(error, "--device gpu: no GPU was found; `escapement devices` lists "
                                   "what there is, and --device software needs none");
    if (strcmp(choice, "software") == 0)
        return open_match(&search, -1, true, context) ||
               error_failed(error, "--device software: Mesa llvmpipe was not found (Debian: "
                                   "libegl-mesa0 and libgl1-mesa-dri)");
    const size_t digits = strspn(choice, "0123456789");
    if (digits == 0 || digits > 4 || choice[digits])
        return error_input(error, "--device %s: expected a number, gpu or software", choice);
    if (open_match(&search, (int)strtol(choice, NULL, 10), false, context))
        return true;
    return search.found == 0 ? report_none(&search, error)
                             : error_input(error, "--device %s: the devices are numbered 0 to %d",
                                           choice, search.found - 1);
}

static bool is_word(const char *text, size_t length, const char *word) {
    return length == strlen(word) && strncmp(text, word, length) == 0;
}

// The number that follows `key` at the start of a text; or 0.
static long number_after(const char *text, const char *key) {
    return strncmp(text, key, strlen(key)) == 0 ? strtol(text + strlen(key), NULL, 10) : 0;
}

static bool apply_limits(GpuDevice *device, Error *error) {
    const char *at = getenv("ESCAPEMENT_GPU_LIMITS");
    while (at && *(at += strspn(at, ", "))) {
        const size_t length = strcspn(at, ", ");
        const long size = number_after(at, "texture-size="),
                   bytes = number_after(at, "storage-size=");
        if (size >= 256)
            device->texture_size = size < device->texture_size ? (int)size : device->texture_size;
        else if (bytes > 0)
            device->storage_bytes =
                (size_t)bytes < device->storage_bytes ? (size_t)bytes : device->storage_bytes;
        else if (is_word(at, length, "no-float-filter"))
            device->float_filter = false;
        else if (is_word(at, length, "no-float-blend"))
            device->float_blend = false;
        else if (is_word(at, length, "no-fetch"))
            device->fetches = false;
        else if (is_word(at, length, "coarse-weights"))
            device->coarse_weights = true;
        else if (is_word(at, length, "no-compute"))
            device->storage_bytes = 0;
        else if (is_word(at, length, "atomics"))
            device->prefers_atomics = true;
        else
            return error_input(error,
                               "ESCAPEMENT_GPU_LIMITS: '%.*s' is none of texture-size=N (256 or "
                               "more), storage-size=N, no-float-filter, no-float-blend, "
                               "no-fetch, no-compute, atomics and coarse-weights",
                               (int)length, at);
        at += length;
    }
    return true;
}

Gpu *gpu_create(const char *choice, Error *error) {
    Gpu *gpu = memory_alloc(1, sizeof *gpu, error);
    if (!gpu || !open_choice(choice, &gpu->context, error) ||
        !apply_limits(&gpu->context.device, error)) {
        gpu_destroy(gpu);
        return NULL;
    }
    glDisable(GL_DITHER);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    return gpu;
}

void gpu_destroy(Gpu *gpu) {
    if (!gpu)
        return;
    for (size_t i = 0; i < gpu->program_count; i++) {
        glDeleteProgram(gpu->programs[i].name);
        buffer_release(&gpu->programs[i].key);
    }

    free(gpu->programs);
    context_close(&gpu->context);
    free(gpu);
}

void gpu_counts_add(GpuCounts *sum, const GpuCounts *more, int sign) {
    sum->compiles += sign * more->compiles;
    sum->allocations += sign * more->allocations;
    sum->draws += sign * more->draws;
    sum->stalls += sign * more->stalls;
}

bool gpu_check(Gpu *gpu, const char *doing, Error *error) {
    const char *name = gpu->context.device.name;
    const GLenum fault = glGetError();
    if (fault == CONTEXT_LOST || context_is_lost(&gpu->context))
        return error_failed(error, "%s was reset while %s, and the GL context is lost", name,
                            doing);
    if (fault == GL_OUT_OF_MEMORY)
        return error_failed(error, "%s ran out of memory while %s", name, doing);
    return fault == GL_NO_ERROR ||
           error_failed(error, "%s gave GL error 0x%x while %s", name, fault, doing);
}

bool gpu_await(Gpu *gpu, GLsync fence, const char *doing, Error *error) {
    const GLuint64 tenth_of_a_second = 100000000;
    while (glClientWaitSync(fence, 0, tenth_of_a_second) == GL_TIMEOUT_EXPIRED)
        if (!cancel_check(error) || !gpu_check(gpu, doing, error))
            return false;
    return gpu_check(gpu, doing, error);
}
