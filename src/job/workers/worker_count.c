#include "job/workers/worker_count.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/process/child.h"
#include "base/process/resources.h"

// Starting a worker costs about as much as drawing this many pixels, and planning a frame this
// many.
static const double START_PIXELS = 8e6, PLAN_PIXELS = 1e5;

// In bytes, as a fixed part and a part for each pixel, rounded up from the peaks at 720p and 4k.
static const double CONTEXT_BYTES = 200e6, CONTEXT_PIXEL_BYTES = 80;
static const double ENCODER_BYTES = 60e6, ENCODER_PIXEL_BYTES = 100, THREAD_PIXEL_BYTES = 11;

// What the encoders of HEVC, VP9 and AV1 take, at most, over that of H.264.
static const double HUNGRY_ENCODER = 4;

// A film's encoder works beside the drawing, so on two cores a second worker gains nothing.
static const double FILM_WORKER_CORES = 2;

// The estimates are rough, and the machine has other users.
static const double MEMORY_SHARE = 0.6;

// OpenGL ES cannot tell how much memory a GPU has, so this much is assumed. Its encoder may allow
// as few as three sessions.
static const double GPU_BYTES = 2e9;
enum { GPU_WORKERS_MAX = 16, GPU_ENCODERS_MAX = 2 };

Workload workload_of(const OutputFormat *format, int frames) {
    const double pixels = (double)format->params.width * format->params.height;
    const bool is_short = format->kind == FORMAT_FILM && format->most_threads > 0 &&
                          frames / FEW_CHUNKS <= format_keyframe_frames(&format->params);
    const double pixel_bytes =
        ENCODER_PIXEL_BYTES + (is_short ? THREAD_PIXEL_BYTES * format->most_threads : 0);
    const double encoder =
        (ENCODER_BYTES + pixel_bytes * pixels) * (format->is_hungry ? HUNGRY_ENCODER : 1);
    return (Workload){.frames = frames,
                      .pixels = frames * (pixels + PLAN_PIXELS),
                      .memory = CONTEXT_BYTES + CONTEXT_PIXEL_BYTES * pixels + encoder,
                      .device_memory = CONTEXT_PIXEL_BYTES * pixels,
                      .cores =
                          format->kind == FORMAT_FILM && !format->on_gpu ? FILM_WORKER_CORES : 1,
                      .hardware_encoder = format->on_gpu};
}

void workload_add(Workload *sum, const Workload *more) {
    sum->frames += more->frames;
    sum->pixels += more->pixels;
    sum->memory = fmax(sum->memory, more->memory);
    sum->device_memory = fmax(sum->device_memory, more->device_memory);
    sum->cores = fmax(sum->cores, more->cores);
    sum->hardware_encoder |= more->hardware_encoder;
}

int worker_count_auto(const Machine *machine, const Workload *load) {
    double count = fmax(ceil(machine->cores / fmax(load->cores, 1)), machine->devices);
    if (!machine->software)
        count = fmin(count, machine->devices * fmax(1, fmin(floor(GPU_BYTES / load->device_memory),
                                                            GPU_WORKERS_MAX)));
    count = fmin(count, MEMORY_SHARE * machine->memory / load->memory);
    count = fmin(count, fmin(load->frames, load->pixels / START_PIXELS));
    return (int)fmax(1, fmin(count, WORKERS_MAX));
}

typedef struct {
    GpuDevice devices[GPU_DEVICES_MAX];
    int count; // -1 on failure
    Error error;
} DeviceListing;

static void send_listing(void *user, Channel parent) {
    DeviceListing *listing = user;
    listing->count = gpu_list(listing->devices, &listing->error);
    channel_write(parent, listing, sizeof *listing);
}

// A process that has opened a device cannot fork workers, so a child does the looking.
static bool list_devices(DeviceListing *listing, Error *error) {
    Child child = {0};
    bool ok = child_start(&child, send_listing, listing, error) &&
              child_await(&child, 1, error) >= 0 &&
              (channel_read(child.channel, listing, sizeof *listing) ||
               child_explain_loss(&child, error));
    child_end(&child);
    if (ok && listing->count < 0) {
        *error = listing->error;
        ok = false;
    }
    return ok;
}

static bool has_gpu(const DeviceListing *listing) {
    for (int i = 0; i < listing->count; i++)
        if (!listing->devices[i].software)
            return true;
    return false;
}

// Software would only take cores from the workers that feed the GPUs.
static void take_every_gpu(WorkerCount *counts, const DeviceListing *listing) {
    for (int i = 0; i < listing->count; i++)
        if (!listing->devices[i].software)
            snprintf(counts->devices[counts->device_count++].text, sizeof(DeviceChoice), "%d", i);
}

static bool names_gpu(const WorkerCount *counts, const DeviceListing *listing) {
    for (int i = 0; i < counts->device_count; i++) {
        const char *choice = counts->devices[i].text;
        const long number = strtol(choice, NULL, 10);
        if (strcmp(choice, "software") != 0 &&
            (strcmp(choice, "gpu") == 0 ||
             (number < listing->count && !listing->devices[number].software)))
            return true;
    }
    return counts->device_count == 0 && has_gpu(listing);
}

bool worker_count_choose(WorkerCount *counts, const WorkerRequest *request, const Workload *load,
                         Error *error) {
    *counts = (WorkerCount){.device_count = request->device_count};
    memcpy(counts->devices, request->devices, sizeof counts->devices);
    DeviceListing listing = {0};
    if (request->all_devices && !list_devices(&listing, error))
        return false;
    take_every_gpu(counts, &listing);
    if (request->jobs > 0) {
        counts->count = counts->encoders = (int)fmax(1, fmin(request->jobs, load->frames));
        return true;
    }
    Machine machine = {.cores = resources_cores(),
                       .memory = resources_memory(),
                       .devices = counts->device_count > 0 ? counts->device_count : 1};
    const int on_gpus = worker_count_auto(&machine, load);
    machine.software = true;
    counts->count = worker_count_auto(&machine, load);
    if (counts->count != on_gpus && listing.count == 0 && !list_devices(&listing, error))
        return false;
    if (names_gpu(counts, &listing))
        counts->count = on_gpus;
    counts->encoders = load->hardware_encoder
                           ? (int)fmin(counts->count, GPU_ENCODERS_MAX * machine.devices)
                           : counts->count;
    return true;
}

static int share(int count, int part, int parts) {
    return count / parts + (part < count % parts);
}

WorkerCount worker_count_part(const WorkerCount *whole, int part, int parts) {
    WorkerCount counts = {.count = share(whole->count, part, parts),
                          .encoders = share(whole->encoders, part, parts)};
    for (int worker = part; worker < whole->count && counts.device_count < whole->device_count;
         worker += parts)
        counts.devices[counts.device_count++] = whole->devices[worker % whole->device_count];
    return counts;
}

const char *worker_count_device(const WorkerCount *counts, int worker) {
    return counts->device_count > 0 ? counts->devices[worker % counts->device_count].text : NULL;
}
