#include "gpu/context.h"

#include <EGL/eglext.h>
#include <GLES3/gl31.h>
#include <stdio.h>
#include <string.h>

static bool has_word(const char *list, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = list; at && (at = strstr(at, word)); at += length)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

static EGLDisplay platform_display(const char *extension, EGLenum platform, void *native) {
    const PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
    if (!get_display || !has_word(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), extension))
        return EGL_NO_DISPLAY;
    return get_display(platform, native, NULL);
}

int context_displays(EGLDisplay displays[GPU_DEVICES_MAX]) {
    const PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[GPU_DEVICES_MAX];
    EGLint count = 0;
    if (!query_devices || !query_devices(GPU_DEVICES_MAX, devices, &count))
        return 0;
    for (int i = 0; i < count; i++)
        displays[i] =
            platform_display("EGL_EXT_platform_device", EGL_PLATFORM_DEVICE_EXT, devices[i]);
    return count;
}

EGLDisplay context_fallback_display(void) {
    return platform_display("EGL_MESA_platform_surfaceless", EGL_PLATFORM_SURFACELESS_MESA,
                            EGL_DEFAULT_DISPLAY);
}

static EGLContext create_context(EGLDisplay display, const char *extensions) {
    // Without a surface type, no config is found.
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_ES3_BIT, EGL_NONE};
    static const EGLint plain[] = {EGL_CONTEXT_CLIENT_VERSION, 3, EGL_NONE};
    // A lost context is reported only to those who ask.
    static const EGLint robust[] = {EGL_CONTEXT_CLIENT_VERSION, 3,
                                    EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
                                    EGL_LOSE_CONTEXT_ON_RESET_EXT, EGL_NONE};
    EGLConfig config;
    EGLint count = 0;
    if (!eglBindAPI(EGL_OPENGL_ES_API) || !eglChooseConfig(display, wanted, &config, 1, &count) ||
        count < 1)
        return EGL_NO_CONTEXT;
    EGLContext context = EGL_NO_CONTEXT;
    if (has_word(extensions, "EGL_EXT_create_context_robustness"))
        context = eglCreateContext(display, config, EGL_NO_CONTEXT, robust);
    return context ? context : eglCreateContext(display, config, EGL_NO_CONTEXT, plain);
}

static bool describe(GpuDevice *device, Error *error) {
    const char *name = (const char *)glGetString(GL_RENDERER);
    const char *version = (const char *)glGetString(GL_VERSION);
    const char *extensions = (const char *)glGetString(GL_EXTENSIONS);
    if (!name || !version || !extensions)
        return error_failed(error, "a device does not describe itself");
    snprintf(device->name, sizeof device->name, "%s", name);
    snprintf(device->version, sizeof device->version, "%s", version);
    device->software = strstr(name, "llvmpipe") || strstr(name, "softpipe") ||
                       strstr(name, "SwiftShader") || strstr(name, "Software Rasterizer");
    device->float_filter = has_word(extensions, "GL_OES_texture_float_linear");
    device->float_blend = has_word(extensions, "GL_EXT_float_blend");
    device->fetches = has_word(extensions, "GL_EXT_shader_framebuffer_fetch");

    GLint viewport[2] = {0, 0}, major = 0, minor = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &device->texture_size);
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    for (int i = 0; i < 2; i++)
        if (viewport[i] < device->texture_size)
            device->texture_size = viewport[i];
    glGetIntegerv(GL_MAJOR_VERSION, &major);
    glGetIntegerv(GL_MINOR_VERSION, &minor);
    GLint64 storage = 0;
    if (major * 10 + minor >= 31)
        glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &storage);
    device->storage_bytes = storage > 0 ? (size_t)storage : 0;
    device->prefers_atomics = !device->software;
    if (major * 10 + minor < 32 && !has_word(extensions, "GL_EXT_color_buffer_float"))
        return error_failed(error, "%s cannot draw into float textures (EXT_color_buffer_float)",
                            name);
    return true;
}

// EGL's order of devices need not be CUDA's.
static int find_cuda_index(EGLDisplay display) {
    const PFNEGLQUERYDISPLAYATTRIBEXTPROC query_display =
        (PFNEGLQUERYDISPLAYATTRIBEXTPROC)eglGetProcAddress("eglQueryDisplayAttribEXT");
    const PFNEGLQUERYDEVICEATTRIBEXTPROC query_device =
        (PFNEGLQUERYDEVICEATTRIBEXTPROC)eglGetProcAddress("eglQueryDeviceAttribEXT");
    union {
        EGLAttrib attribute;
        EGLDeviceEXT device;
    } own = {0};
    EGLAttrib index = -1;
    return query_display && query_device &&
                   query_display(display, EGL_DEVICE_EXT, &own.attribute) &&
                   query_device(own.device, EGL_CUDA_DEVICE_NV, &index)
               ? (int)index
               : -1;
}

static bool start(EglContext *context, Error *error) {
    const char *extensions = eglQueryString(context->display, EGL_EXTENSIONS);
    if (!has_word(extensions, "EGL_KHR_surfaceless_context"))
        return error_failed(error, "a device needs a window (no EGL_KHR_surfaceless_context)");
    context->context = create_context(context->display, extensions);
    if (!context->context ||
        !eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->context))
        return error_failed(error, "a device gives no OpenGL ES 3 context (EGL error 0x%x)",
                            (unsigned)eglGetError());
    if (has_word((const char *)glGetString(GL_EXTENSIONS), "GL_EXT_robustness"))
        context->reset_status =
            (unsigned (*)(void))eglGetProcAddress("glGetGraphicsResetStatusEXT");
    context->device.cuda_index = find_cuda_index(context->display);
    return describe(&context->device, error);
}

bool context_open(EglContext *context, EGLDisplay display, Error *error) {
    *context = (EglContext){0};
    if (!display || !eglInitialize(display, NULL, NULL))
        return error_failed(error, "a device does not start (EGL error 0x%x)",
                            (unsigned)eglGetError());
    context->display = display;
    if (start(context, error))
        return true;
    context_close(context);
    return false;
}

void context_close(EglContext *context) {
    if (!context->display)
        return;
    // Nothing can be done about a failure here, and nothing depends on it.
    eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    if (context->context)
        eglDestroyContext(context->display, context->context);
    // The display stays initialised: unloading the driver would orphan what it keeps for good.
    *context = (EglContext){0};
}

bool context_is_lost(const EglContext *context) {
    return context->reset_status && context->reset_status() != GL_NO_ERROR;
}
