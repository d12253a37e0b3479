#include <string.h>

#include "base/file.h"
#include "cli/command.h"
#include "job/estimate.h"
#include "job/resume/recorded.h"

static void append_bytes(Buffer *out, const char *label, double bytes) {
    static const char *const units[] = {"kB", "MB", "GB", "TB"};
    int unit = 0;
    for (bytes /= 1000; bytes >= 1000 && unit < 3; unit++)
        bytes /= 1000;
    buffer_printf(out, "%-8sabout %.*f %s\n", label, bytes < 10, bytes, units[unit]);
}

static bool print_estimate(const Estimate *estimate, bool json, Error *error) {
    Buffer out = {0};
    if (json) {
        buffer_printf(&out,
                      "{\"frames\": %d, \"chunks\": %d, \"sampled\": %d, \"seconds\": %.3f, "
                      "\"memory_bytes\": %.0f, \"size_bytes\": %.0f, \"chunk_frames\": %d, "
                      "\"jobs\": %d}\n",
                      estimate->frames, estimate->chunks, estimate->sampled, estimate->seconds,
                      estimate->memory, estimate->size, estimate->chunk_frames, estimate->jobs);
    } else {
        const DurationText time = report_duration(estimate->seconds);
        buffer_printf(&out,
                      "frames  %d, judged by %d samples\nchunks  %d, of length %d\n"
                      "jobs    %d\ntime    about %s\n",
                      estimate->frames, estimate->sampled, estimate->chunks, estimate->chunk_frames,
                      estimate->jobs, time.text);
        append_bytes(&out, "memory", estimate->memory);
        append_bytes(&out, "size", estimate->size);
    }
    return command_print(&out, error);
}

static bool dry_run(RenderContext *context, const Task *task, const Options *options,
                    Error *error) {
    if (!render_check_params(task, error))
        return false;
    bool made;
    Error refusal;
    const Path folder = path_folder(task->request.format.path);
    const bool stream = task->format->kind == FORMAT_STREAM;
    if (!render_check(task, &made, &refusal) ||
        (!made && !stream && !file_check_folder(folder.text, &refusal)))
        report_note(&context->report, "a real run would be refused: %s", refusal.message);
    Estimate estimate;
    return estimate_render(context, task, &estimate, error) &&
           print_estimate(&estimate, options->json, error);
}

static bool render(RenderContext *context, const Task *task, const Options *options, Error *error) {
    bool made;
    if (!render_check(task, &made, error))
        return false;
    if (made)
        render_skip(context, task);
    return made ||
           (options->begin ? recorded_begin(task, error) : render_film(context, task, error));
}

bool command_render(const Options *options, Error *error) {
    if (options->json && !options->dry_run)
        return error_input(error, "render takes --json only with --dry-run; try --progress json");
    if ((options->begin || options->recorded) && options->output &&
        strcmp(options->output, "-") == 0)
        return error_input(error, "standard output has no job's record, for --begin or --recorded");
    const char *base = path_base(options->operand);
    const Path usual = path_format("%.*s.mp4", (int)(path_extension(base) - base), base);
    return command_run_task(options, options->output ? options->output : usual.text, false,
                            options->dry_run ? dry_run : render, error);
}
