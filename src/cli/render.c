#include "base/file.h"
#include "cli/command.h"
#include "job/estimate.h"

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
                      "\"memory_bytes\": %.0f, \"size_bytes\": %.0f}\n",
                      estimate->frames, estimate->chunks, estimate->sampled, estimate->seconds,
                      estimate->memory, estimate->size);
    } else {
        const Duration time = report_duration(estimate->seconds);
        buffer_printf(&out, "frames  %d, judged by %d samples\nchunks  %d\ntime    about %s\n",
                      estimate->frames, estimate->sampled, estimate->chunks, time.text);
        append_bytes(&out, "memory", estimate->memory);
        append_bytes(&out, "size", estimate->size);
    }
    const bool ok = command_print(&out, error);
    buffer_release(&out);
    return ok;
}

static bool rehearse(Studio *studio, const Task *task, const Options *options, Error *error) {
    if (!render_check_params(task, &options->render, error))
        return false;
    bool made;
    Error objection;
    const Path folder = path_folder(task->order.format.path);
    const bool stream = format_kind(task->format) == FORMAT_STREAM;
    if (!render_check(task, &options->render, &made, &objection) ||
        (!made && !stream && !file_check_folder(folder.text, &objection)))
        report_note(&studio->report, "a real run would be refused: %s", objection.message);
    Estimate estimate;
    return estimate_render(studio, task, &options->render, &estimate, error) &&
           print_estimate(&estimate, options->json, error);
}

static bool render(Studio *studio, const Task *task, const Options *options, Error *error) {
    bool made;
    if (!render_check(task, &options->render, &made, error))
        return false;
    if (!made)
        return render_film(studio, task, &options->render, error);
    render_tidy(task);
    report_made(&studio->report, task->order.format.path);
    return true;
}

bool command_render(const Options *options, Error *error) {
    if (options->json && !options->dry_run)
        return error_input(error, "render takes --json only with --dry-run; try --progress json");
    const char *base = path_base(options->operand);
    const Path usual = path_format("%.*s.mp4", (int)(path_extension(base) - base), base);
    const Order order =
        command_order(options, options->output ? options->output : usual.text, false);
    Studio studio = command_studio(options);
    Task task;
    bool ok = task_load(&task, &order, error);
    if (ok)
        report_note(&studio.report, "%s", scene_notes(task.picture.scene));
    ok = ok && (options->dry_run ? rehearse : render)(&studio, &task, options, error);
    studio_release(&studio);
    task_release(&task);
    return ok;
}
