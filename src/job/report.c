#include "job/report.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/quote.h"
#include "base/text.h"

static const char CLEAR_LINE[] = "\r\033[K";

// Seconds between updates: shorter is fresher, and makes a longer log.
static const double LIVE_INTERVAL = 0.1, LOG_INTERVAL_MIN = 2, LOG_INTERVAL_MAX = 60;

double report_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

DurationText report_duration(double seconds) {
    DurationText duration;
    const long whole = (long)(seconds + 0.5);
    if (whole < 60)
        snprintf(duration.text, sizeof duration.text, "%.1f s", seconds);
    else if (whole < 3600)
        snprintf(duration.text, sizeof duration.text, "%ld min %02ld s", whole / 60, whole % 60);
    else
        snprintf(duration.text, sizeof duration.text, "%ld h %02ld min", whole / 3600,
                 whole / 60 % 60);
    return duration;
}

// Writes and releases the text. It goes out in one write, which fprintf() does not promise, so that
// processes can share a log. A log that cannot be written is no reason to abandon a render.
static void emit(Report *report, Buffer *text) {
    Buffer whole = {0};
    buffer_printf(&whole, "%s%s", report->bar_shown ? CLEAR_LINE : "", buffer_text(text));
    (void)fwrite(buffer_text(&whole), 1, whole.length, stderr);
    report->bar_shown = false;
    buffer_release(&whole);
    buffer_release(text);
}

static Buffer open_event(const char *event, const char *key, const char *value) {
    Buffer line = {0};
    buffer_printf(&line, "{\"event\": \"%s\", \"%s\": ", event, key);
    json_string(&line, value);
    return line;
}

static void close_event(Report *report, Buffer *line) {
    buffer_printf(line, "}\n");
    emit(report, line);
}

static void emit_lines(Report *report, char *text) {
    char *rest = NULL;
    for (const char *part = strtok_r(text, "\n", &rest); part; part = strtok_r(NULL, "\n", &rest)) {
        Buffer line = {0};
        if (report->style == PROGRESS_JSON) {
            line = open_event("note", "message", part);
            close_event(report, &line);
        } else {
            text_append_printable(&line, part);
            buffer_printf(&line, "\n");
            emit(report, &line);
        }
    }
}

void report_note(Report *report, const char *format, ...) {
    char text[2 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    emit_lines(report, text);
}

void report_device(Report *report, const GpuDevice *device) {
    if (report->style != PROGRESS_JSON) {
        report_note(report, "device: %s%s", device->name, device->software ? ", in software" : "");
        return;
    }
    Buffer line = open_event("device", "name", device->name);
    buffer_printf(&line, ", \"software\": %s", device->software ? "true" : "false");
    close_event(report, &line);
}

void report_error(Report *report, const Error *error) {
    if (report->style != PROGRESS_JSON) {
        report_note(report, "%s", error->message);
        return;
    }
    Buffer line = open_event("error", "message", error->message);
    buffer_printf(&line, ", \"status\": %d", error->status);
    close_event(report, &line);
}

static double frame_rate(const Report *report) {
    const double seconds = report_clock() - report->started;
    return seconds > 0 ? (report->done - report->kept) / seconds : 0;
}

static double seconds_left(const Report *report) {
    return (report->total - report->done) / frame_rate(report);
}

static Buffer open_frames_event(const Report *report, const char *event) {
    Buffer line = open_event(event, "output", report->output);
    buffer_printf(&line, ", \"done\": %d, \"total\": %d, \"kept\": %d", report->done, report->total,
                  report->kept);
    buffer_printf(&line, ", \"elapsed\": %.3f, \"fps\": %.3f", report_clock() - report->started,
                  frame_rate(report));
    return line;
}

void report_begin(Report *report, const char *output, int kept, int total) {
    report->output = output;
    report->done = report->kept = kept;
    report->total = total;
    report->started = report_clock();
    if (report->style == PROGRESS_JSON) {
        Buffer line = open_frames_event(report, "start");
        close_event(report, &line);
    } else if (kept > 0) {
        report_note(report, "%s: resuming, with %d of %d frames done", output, kept, total);
    }
}

static void show_bar(Report *report, const char *figures) {
    struct winsize size = {0};
    const int columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
    const int room = columns - 60, width = room < 5 ? 0 : room > 40 ? 40 : room;
    Buffer line = {0};
    buffer_printf(&line, "%s", width > 0 ? "[" : "");
    for (int i = 0; i < width; i++)
        buffer_append(&line, (long)i * report->total < (long)report->done * width ? "#" : "-", 1);
    buffer_printf(&line, "%s", width > 0 ? "] " : "");
    buffer_printf(&line, "%.*s", columns - 1 - (int)line.length, figures);
    emit(report, &line);
    report->bar_shown = true;
}

// A log gets a line every few seconds at first, and one a minute once the job proves long.
static double show_interval(const Report *report, bool bar) {
    const double tenth = (report_clock() - report->started) / 10;
    return bar || report->style == PROGRESS_JSON
               ? LIVE_INTERVAL
               : fmin(fmax(tenth, LOG_INTERVAL_MIN), LOG_INTERVAL_MAX);
}

void report_frame(Report *report) {
    report->done++;
    const bool bar = report->style == PROGRESS_AUTO && isatty(STDERR_FILENO);
    const bool due = report_clock() - report->shown_at >= show_interval(report, bar);
    if (report->style == PROGRESS_NONE || (!due && report->done < report->total))
        return;
    report->shown_at = report_clock();
    if (report->style == PROGRESS_JSON) {
        Buffer line = open_frames_event(report, "progress");
        buffer_printf(&line, ", \"eta\": %.3f", seconds_left(report));
        close_event(report, &line);
        return;
    }
    char figures[128];
    const DurationText left = report_duration(seconds_left(report));
    snprintf(figures, sizeof figures, "%d/%d frames, %d%%, %.1f fps, %s left", report->done,
             report->total, (int)(100L * report->done / report->total), frame_rate(report),
             left.text);
    if (bar)
        show_bar(report, figures);
    else
        report_note(report, "%s", figures);
}

void report_chunk(Report *report, int first, int last) {
    if (report->style != PROGRESS_JSON)
        return;
    Buffer line = open_event("chunk", "output", report->output);
    buffer_printf(&line, ", \"first\": %d, \"last\": %d", first, last);
    close_event(report, &line);
}

static void append_counts(Buffer *line, const char *key, const GpuCounts *counts) {
    buffer_printf(line,
                  ", \"%s\": {\"compiles\": %ld, \"allocations\": %ld, \"draws\": %ld, "
                  "\"stalls\": %ld}",
                  key, counts->compiles, counts->allocations, counts->draws, counts->stalls);
}

void report_end(Report *report, const GpuCounts *all, const GpuCounts *steady) {
    if (report->style == PROGRESS_JSON) {
        Buffer line = open_frames_event(report, "done");
        append_counts(&line, "gpu", all);
        append_counts(&line, "gpu_steady", steady);
        close_event(report, &line);
    } else if (report->style != PROGRESS_NONE) {
        const DurationText took = report_duration(report_clock() - report->started);
        const int rendered = report->done - report->kept;
        report_note(report, "%s: %d frame%s rendered in %s (%.1f fps)", report->output, rendered,
                    rendered == 1 ? "" : "s", took.text, frame_rate(report));
    }
    report->output = NULL;
}

void report_abandon(Report *report) {
    emit(report, &(Buffer){0});
    report->output = NULL;
}

void report_made(Report *report, const char *output) {
    if (report->style != PROGRESS_JSON) {
        report_note(report, "%s: already made by this very job; nothing to do", output);
        return;
    }
    Buffer line = open_event("already-made", "output", output);
    close_event(report, &line);
}

void report_combination(Report *report, int number, int count, const char *name) {
    if (report->style == PROGRESS_JSON) {
        Buffer line = open_event("combination", "name", name);
        buffer_printf(&line, ", \"number\": %d, \"count\": %d", number, count);
        close_event(report, &line);
    } else if (report->style != PROGRESS_NONE) {
        report_note(report, "[%d/%d] %s", number, count, name);
    }
}
