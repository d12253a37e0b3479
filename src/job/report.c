#include "job/report.h"

#include <libavutil/time.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text/quote.h"
#include "base/text/text.h"

static const char CLEAR_LINE[] = "\r\033[K";

// Seconds between updates: shorter is fresher, and makes a longer log.
static const double LIVE_INTERVAL = 0.1, LOG_INTERVAL_MIN = 2, LOG_INTERVAL_MAX = 60;

double report_clock(void) {
    return (double)av_gettime_relative() / 1e6;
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
    if (report->parent) {
        channel_send(*report->parent, REPORT_TEXT, text->data, text->length);
        buffer_release(text);
        return;
    }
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

static void name_device(Report *report, const GpuDevice *device) {
    if (report->style != PROGRESS_JSON) {
        report_note(report, "device: %s%s", device->name, device->software ? ", in software" : "");
        return;
    }
    Buffer line = open_event("device", "name", device->name);
    buffer_printf(&line, ", \"software\": %s", device->software ? "true" : "false");
    close_event(report, &line);
}

void report_device(Report *report, const GpuDevice *device) {
    const uint64_t bit = UINT64_C(1) << device->number;
    if (report->devices_named & bit)
        return;
    if (!report->devices_named)
        report->first_device = *device;
    report->devices_named |= bit;
    if (report->parent) {
        channel_send(*report->parent, REPORT_DEVICE, device, sizeof *device);
        return;
    }
    name_device(report, device);
    if (strcmp(device->name, report->first_device.name) != 0)
        report_note(report, "these devices are unlike, so a frame's pixels may depend a little on "
                            "which of them draws it");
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

static double frame_rate(const Tally *tally) {
    const double seconds = report_clock() - tally->started;
    return seconds > 0 ? (double)(tally->done - tally->kept) / seconds : 0;
}

static double seconds_left(const Tally *tally) {
    return (double)(tally->total - tally->done) / frame_rate(tally);
}

static Buffer open_frames_event(const Report *report, const char *event) {
    const Tally *film = &report->film;
    Buffer line = open_event(event, "output", report->output);
    buffer_printf(&line, ", \"done\": %ld, \"total\": %ld, \"kept\": %ld", film->done, film->total,
                  film->kept);
    buffer_printf(&line, ", \"elapsed\": %.3f, \"fps\": %.3f", report_clock() - film->started,
                  frame_rate(film));
    return line;
}

void report_begin(Report *report, const char *output, int kept, int total) {
    report->output = output;
    report->film = (Tally){kept, total, kept, report_clock(), report->film.shown_at};
    if (report->style == PROGRESS_JSON) {
        Buffer line = open_frames_event(report, "start");
        close_event(report, &line);
    } else if (kept > 0) {
        report_note(report, "%s: resuming, with %d of %d frames done", output, kept, total);
    }
    report_sweep_frames(report, kept, false);
}

static bool has_bar(const Report *report) {
    return report->style == PROGRESS_AUTO && isatty(STDERR_FILENO);
}

static void show_figures(Report *report, double share, const char *figures) {
    if (!has_bar(report)) {
        report_note(report, "%s", figures);
        return;
    }
    struct winsize size = {0};
    const int columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
    const int room = columns - 60, width = room < 5 ? 0 : room > 40 ? 40 : room;
    Buffer line = {0};
    buffer_printf(&line, "%s", width > 0 ? "[" : "");
    for (int i = 0; i < width; i++)
        buffer_append(&line, i < share * width ? "#" : "-", 1);
    buffer_printf(&line, "%s", width > 0 ? "] " : "");
    buffer_printf(&line, "%.*s", columns - 1 - (int)line.length, figures);
    emit(report, &line);
    report->bar_shown = true;
}

// A log gets a line every few seconds at first, and one a minute once the job proves long.
static double show_interval(const Report *report, const Tally *tally) {
    const double tenth = (report_clock() - tally->started) / 10;
    return has_bar(report) || report->style == PROGRESS_JSON
               ? LIVE_INTERVAL
               : fmin(fmax(tenth, LOG_INTERVAL_MIN), LOG_INTERVAL_MAX);
}

static void show_progress(Report *report, Tally *tally) {
    const bool due = report_clock() - tally->shown_at >= show_interval(report, tally) ||
                     tally->done == tally->total || (!report->bar_shown && has_bar(report));
    if (report->style == PROGRESS_NONE || !due)
        return;
    tally->shown_at = report_clock();
    if (report->style == PROGRESS_JSON) {
        Buffer line = open_frames_event(report, "progress");
        buffer_printf(&line, ", \"eta\": %.3f", seconds_left(tally));
        close_event(report, &line);
        return;
    }
    char figures[128];
    const DurationText left = report_duration(seconds_left(tally));
    snprintf(figures, sizeof figures, "%ld/%ld frames, %ld%%, %.1f fps, %s left", tally->done,
             tally->total, 100 * tally->done / tally->total, frame_rate(tally), left.text);
    show_figures(report, (double)tally->done / (double)tally->total, figures);
}

void report_frame(Report *report) {
    report->film.done++;
    if (report->style == PROGRESS_JSON || report->sweep.total == 0)
        show_progress(report, &report->film);
    report_sweep_frames(report, 1, true);
}

void report_begin_still(Report *report, const char *output) {
    report->output = output;
    report->film = (Tally){.total = 1, .started = report_clock(), .shown_at = report_clock()};
}

void report_still(Report *report, double share) {
    Tally *still = &report->film;
    const double elapsed = report_clock() - still->started;
    if (report->style == PROGRESS_NONE || elapsed < LOG_INTERVAL_MIN ||
        report_clock() - still->shown_at < show_interval(report, still))
        return;
    still->shown_at = report_clock();
    if (report->style == PROGRESS_JSON) {
        Buffer line = open_event("drawing", "output", report->output);
        buffer_printf(&line, ", \"share\": %.3f, \"elapsed\": %.3f", share, elapsed);
        close_event(report, &line);
        return;
    }
    char figures[128];
    const DurationText took = report_duration(elapsed);
    snprintf(figures, sizeof figures, "%d%% drawn, %s so far", (int)fmin(100 * share, 99),
             took.text);
    show_figures(report, share, figures);
}

void report_begin_sweep(Report *report, long frames) {
    report->sweep = (Tally){.total = frames, .started = report_clock(), .shown_at = report_clock()};
}

typedef struct {
    long frames;
    bool rendered;
} SweepStep;

void report_sweep_frames(Report *report, long frames, bool rendered) {
    Tally *sweep = &report->sweep;
    if (sweep->total == 0 || frames <= 0)
        return;
    sweep->done += frames;
    sweep->kept += rendered ? 0 : frames;
    if (report->parent)
        channel_send(*report->parent, REPORT_FRAMES, &(SweepStep){frames, rendered},
                     sizeof(SweepStep));
    else if (report->style != PROGRESS_JSON && sweep->done > sweep->kept)
        show_progress(report, sweep);
}

void report_relay(Report *report, int kind, const Buffer *body) {
    if (kind == REPORT_DEVICE) {
        GpuDevice device;
        memcpy(&device, body->data, sizeof device);
        report_device(report, &device);
    } else if (kind == REPORT_FRAMES) {
        SweepStep step;
        memcpy(&step, body->data, sizeof step);
        report_sweep_frames(report, step.frames, step.rendered);
    } else {
        Buffer text = {0};
        buffer_append(&text, buffer_text(body), body->length);
        emit(report, &text);
    }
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
        const DurationText took = report_duration(report_clock() - report->film.started);
        const long rendered = report->film.done - report->film.kept;
        report_note(report, "%s: %ld frame%s rendered in %s (%.1f fps)", report->output, rendered,
                    rendered == 1 ? "" : "s", took.text, frame_rate(&report->film));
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
