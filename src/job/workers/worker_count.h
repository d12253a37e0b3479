// How many workers a run has, and on which devices.
#ifndef JOB_WORKERS_WORKER_COUNT_H
#define JOB_WORKERS_WORKER_COUNT_H

#include "gpu/gpu.h"
#include "video/format.h"

enum { WORKERS_MAX = 256 };

// As gpu_create() takes it.
typedef struct {
    char text[12];
} DeviceChoice;

// What the user asked for. {0} is the default.
typedef struct {
    int jobs; // 0 for auto
    bool all_devices;
    DeviceChoice devices[GPU_DEVICES_MAX];
    int device_count;
} WorkerRequest;

// The work to be shared. Start from {0}.
typedef struct {
    double frames;
    double pixels;        // of all frames, with an allowance for what each costs at any size
    double memory;        // the most that one worker and its encoder hold, in bytes
    double device_memory; // the part of that on its device
    double cores;         // that one worker keeps busy, at most
    bool hardware_encoder;
} Workload;

// The work of `frames` frames in this format.
Workload workload_of(const OutputFormat *format, int frames);

void workload_add(Workload *sum, const Workload *more);

typedef struct {
    int cores;
    double memory; // bytes
    int devices;
    bool software; // whether they all are
} Machine;

// What `--jobs auto` comes to.
int worker_count_auto(const Machine *machine, const Workload *load);

typedef struct {
    int count, encoders;
    DeviceChoice devices[GPU_DEVICES_MAX]; // which the workers take in turn
    int device_count;
} WorkerCount;

// May fork: see child_start().
bool worker_count_choose(WorkerCount *counts, const WorkerRequest *request, const Workload *load,
                         Error *error);

// One of `parts` even shares.
WorkerCount worker_count_part(const WorkerCount *whole, int part, int parts);

// The choice for gpu_create().
const char *worker_count_device(const WorkerCount *counts, int worker);

#endif
