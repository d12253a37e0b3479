#include "gpu/target.h"

// No pass reads from this unit, so work on a texture disturbs none of their bindings.
enum { SPARE_UNIT = GL_TEXTURE15 };

static void select_texture(const Target *target) {
    glActiveTexture(SPARE_UNIT);
    glBindTexture(GL_TEXTURE_2D, target->texture);
}

static bool allocate(Gpu *gpu, Target *target, Error *error) {
    gpu->counts.allocations++;
    glGenTextures(1, &target->texture);
    select_texture(target);
    glTexStorage2D(GL_TEXTURE_2D, 1, target->format, target->capacity_width,
                   target->capacity_height);
    target_set_filter(target, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->texture, 0);
    if (!gpu_check(gpu, "allocating a texture", error))
        return false;
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ||
           error_failed(error, "%s cannot draw into a %dx%d texture of format 0x%x",
                        gpu_device(gpu)->name, target->capacity_width, target->capacity_height,
                        target->format);
}

bool target_reserve(Gpu *gpu, Target *target, GLenum format, int width, int height, Error *error) {
    const GpuDevice *device = gpu_device(gpu);
    if (width > device->texture_size || height > device->texture_size)
        return error_failed(error, "a %dx%d texture is needed, but %s allows only %d a side", width,
                            height, device->name, device->texture_size);
    return target_reserve_small(gpu, target, format, width, height, error);
}

bool target_reserve_small(Gpu *gpu, Target *target, GLenum format, int width, int height,
                          Error *error) {
    if (target->format != format)
        target_release(target);
    if (width > target->capacity_width || height > target->capacity_height) {
        const Target old = *target;
        target_release(target);
        target->format = format;
        target->capacity_width = width > old.capacity_width ? width : old.capacity_width;
        target->capacity_height = height > old.capacity_height ? height : old.capacity_height;
        if (!allocate(gpu, target, error)) {
            target_release(target);
            return false;
        }
    }
    target->width = width;
    target->height = height;
    return true;
}

void target_release(Target *target) {
    if (target->texture) {
        glDeleteFramebuffers(1, &target->framebuffer);
        glDeleteTextures(1, &target->texture);
    }
    *target = (Target){0};
}

void target_set_filter(const Target *target, GLenum filter) {
    select_texture(target);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, (GLint)filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, (GLint)filter);
}

void target_bind(const Target *target) {
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->width, target->height);
}

void target_upload_part(const Target *target, int left, int top, int width, int height,
                        GLenum layout, GLenum type, const void *pixels) {
    select_texture(target);
    glTexSubImage2D(GL_TEXTURE_2D, 0, left, top, width, height, layout, type, pixels);
}

void target_upload(const Target *target, GLenum layout, GLenum type, const void *pixels) {
    target_upload_part(target, 0, 0, target->width, target->height, layout, type, pixels);
}

void target_clear(const Target *target, float value) {
    target_bind(target);
    glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){value, value, value, value});
}

void target_swap(Target *a, Target *b) {
    const Target kept = *a;
    *a = *b;
    *b = kept;
}
