// Messages and progress, on standard error. One thread at a time may use a Report.
#ifndef JOB_REPORT_H
#define JOB_REPORT_H

#include <stdint.h>

#include "base/process/channel.h"
#include "gpu/gpu.h"

typedef enum { PROGRESS_AUTO, PROGRESS_PLAIN, PROGRESS_JSON, PROGRESS_NONE } ProgressStyle;

typedef struct {
    long done, total, kept;   // frames; `kept` were done before this run
    double started, shown_at; // by report_clock()
} Tally;

// Start from {.style = ...}.
typedef struct {
    ProgressStyle style;
    const char *output; // borrowed, from report_begin() to report_end()
    Tally film;
    Tally sweep; // if it has a total, the bar shows this instead
    bool bar_shown;
    uint64_t devices_named; // a bit for each
    GpuDevice first_device;
    const Channel *parent; // if set, that process shows everything, with report_relay()
} Report;

// The kinds of message that a report sends its parent. Others may use those from REPORT_KINDS on.
enum { REPORT_TEXT, REPORT_DEVICE, REPORT_FRAMES, REPORT_KINDS };

void report_relay(Report *report, int kind, const Buffer *body);

// Seconds on a clock that never jumps.
double report_clock(void);

typedef struct {
    char text[32];
} DurationText;

// As "4.2 s", "3 min 05 s" or "2 h 10 min".
DurationText report_duration(double seconds);

// Each line is made harmless to a terminal; with PROGRESS_JSON it becomes an object.
void report_note(Report *report, const char *format, ...) PRINTF_LIKE(2);

void report_error(Report *report, const Error *error);

// Names a device, the first time that it is given.
void report_device(Report *report, const GpuDevice *device);

void report_begin(Report *report, const char *output, int kept, int total);
void report_frame(Report *report);

// Says that these frames are safely on disk.
void report_chunk(Report *report, int first, int last);

// `steady` counts only what came after the first two frames.
void report_end(Report *report, const GpuCounts *all, const GpuCounts *steady);

// Takes the bar off the terminal, after a failure.
void report_abandon(Report *report);

// Says that there was nothing to do, since this very job made `output`.
void report_made(Report *report, const char *output);

// A still says nothing unless it is slow. `share` is how much of it has been drawn.
void report_begin_still(Report *report, const char *output);
void report_still(Report *report, double share);

// From here on, one bar covers this many frames, of many outputs.
void report_begin_sweep(Report *report, long frames);

// Counts frames of a sweep that report_frame() will not: stills, and with `rendered` false, those
// that are not to be drawn after all.
void report_sweep_frames(Report *report, long frames, bool rendered);

// Says where a sweep has got to, from 1.
void report_combination(Report *report, int number, int count, const char *name);

#endif
