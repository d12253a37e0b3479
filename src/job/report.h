// Messages and progress, on standard error. One thread at a time may use a Report.
#ifndef JOB_REPORT_H
#define JOB_REPORT_H

#include "gpu/gpu.h"

typedef enum { PROGRESS_AUTO, PROGRESS_PLAIN, PROGRESS_JSON, PROGRESS_NONE } ProgressStyle;

// Start from {.style = ...}.
typedef struct {
    ProgressStyle style;
    const char *output;       // borrowed, from report_begin() to report_end()
    int done, total, kept;    // frames; `kept` were done before this run
    double started, shown_at; // by report_clock()
    bool bar_shown;
} Report;

// Seconds on a clock that never jumps.
double report_clock(void);

typedef struct {
    char text[32];
} DurationText;

// As "4.2 s", "3 min 05 s" or "2 h 10 min".
DurationText report_duration(double seconds);

// Each line is made harmless to a terminal; with PROGRESS_JSON it becomes an object.
void report_note(Report *report, const char *format, ...) PRINTF_LIKE(2);
void report_device(Report *report, const GpuDevice *device);
void report_error(Report *report, const Error *error);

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

// Says where a sweep has got to, from 1.
void report_combination(Report *report, int number, int count, const char *name);

#endif
