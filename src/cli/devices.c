#include "base/text/quote.h"
#include "base/text/text.h"
#include "cli/command.h"

static void append_json(Buffer *out, int index, const GpuDevice *device) {
    buffer_printf(out, "%s{\"index\": %d, \"name\": ", index ? ", " : "", index);
    json_string(out, device->name);
    json_member(out, "version", device->version);
    buffer_printf(out, ", \"software\": %s, \"texture_size\": %d",
                  device->software ? "true" : "false", device->texture_size);
    buffer_printf(out, ", \"float_filter\": %s, \"float_blend\": %s}",
                  device->float_filter ? "true" : "false", device->float_blend ? "true" : "false");
}

static void append_plain(Buffer *out, int index, const GpuDevice *device) {
    buffer_printf(out, "%d  %-10s", index, device->software ? "software" : "gpu");
    text_append_printable(out, device->name);
    buffer_printf(out, "; ");
    text_append_printable(out, device->version);
    buffer_printf(out, "; textures to %d\n", device->texture_size);
}

bool command_devices(const Options *options, Error *error) {
    GpuDevice devices[GPU_DEVICES_MAX];
    const int count = gpu_list(devices, error);
    if (count < 0)
        return false;
    if (count == 0)
        return error_failed(error, "no device offers OpenGL ES 3; install a GPU driver, or Mesa's "
                                   "software one (on Debian: libegl-mesa0 and libgl1-mesa-dri)");
    Buffer out = {0};
    buffer_printf(&out, "%s", options->json ? "[" : "");
    for (int i = 0; i < count; i++)
        (options->json ? append_json : append_plain)(&out, i, &devices[i]);
    buffer_printf(&out, "%s", options->json ? "]\n" : "");
    return command_print(&out, error);
}
