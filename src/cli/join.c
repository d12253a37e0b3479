#include "base/text/text.h"
#include "cli/command.h"
#include "job/resume/assemble.h"

// The film's name is the result, so it goes to standard output.
static bool print_name(const char *path, Error *error) {
    Buffer out = {0};
    text_append_printable(&out, path);
    buffer_printf(&out, "\n");
    return command_print(&out, error);
}

static bool join_partial(JobDir *job, const Options *options, Error *error) {
    const char *extension = path_extension(job->output);
    const Path usual =
        path_format("%.*s.partial%s", (int)(extension - job->output), job->output, extension);
    const char *path = options->output ? options->output : usual.text;
    if (!assemble_partial(job, path, options->request.force, error))
        return false;
    report_note(&(Report){0}, "%s holds %d of %d frames: %s", path, job->scan.frames_done,
                job->manifest.frames.count, recipe_value(&job->manifest.recipe, RECIPE_PARTIAL, 0));
    return print_name(path, error);
}

static bool join(JobDir *job, const Options *options, Error *error) {
    // A partial join only reads, so it may run beside the processes that render.
    if (!options->partial) {
        if (!lock_take(&job->lock, job->folder.text, 0, 0, error))
            return false;
        lock_open_gate(&job->lock);
        // Another join has finished the job while this one waited for the lock.
        if (!job_dir_has_manifest(job)) {
            job_dir_remove_leftovers(job);
            return command_join(options, error);
        }
    }
    if (!job_dir_read_manifest(job, error) || !receipts_scan(job, error))
        return false;
    if (options->partial)
        return join_partial(job, options, error);
    return assemble_output(job, options->request.force, error) && print_name(job->output, error);
}

static bool confirm_finished(JobDir *job, Error *error) {
    int frames;
    if (!output_finished(job->output, &frames, error))
        return false;
    // A join that was killed as it cleared up leaves chunks with no manifest.
    if (lock_take_if_idle(&job->lock, job->folder.text) && !job_dir_has_manifest(job))
        job_dir_remove_leftovers(job);
    report_note(&(Report){0}, "%s: already finished; nothing to do", job->output);
    return print_name(job->output, error);
}

bool command_join(const Options *options, Error *error) {
    if (options->output && !options->partial)
        return error_input(error, "join takes -o only with --partial");
    JobDir job = {0};
    const bool ok = job_dir_find(&job, options->operand) ? join(&job, options, error)
                                                         : confirm_finished(&job, error);
    job_dir_release(&job);
    return ok;
}
