#include <stdlib.h>

#include "base/text.h"
#include "cli/command.h"
#include "job/finish.h"
#include "job/output.h"

// The film's name is the result, so it goes to standard output.
static bool print_name(const char *path, Error *error) {
    Buffer out = {0};
    text_append_printable(&out, path);
    buffer_printf(&out, "\n");
    const bool ok = command_print(&out, error);
    buffer_release(&out);
    return ok;
}

static bool join_partly(Job *job, const Survey *survey, const Options *options, Error *error) {
    const char *extension = path_extension(job->output);
    const Path usual =
        path_format("%.*s.partial%s", (int)(extension - job->output), job->output, extension);
    const char *path = options->output ? options->output : usual.text;
    if (!finish_partly(job, survey, path, options->render.force, error))
        return false;
    report_note(&(Report){0}, "%s holds %d of %d frames: %s", path, survey->frames_done,
                range_length(job->record.frames),
                recipe_value(&job->record.recipe, RECIPE_PARTIAL, 0));
    return print_name(path, error);
}

static bool join(Job *job, const Options *options, Error *error) {
    // A partial join only reads, so it may run beside the processes that render.
    if (!options->partial) {
        if (!lock_take(&job->lock, job->folder.text, 0, 0, error))
            return false;
        lock_admit(&job->lock);
        // Another join has finished the job while this one waited for the lock.
        if (!job_has_record(job)) {
            job_remove(job);
            return command_join(options, error);
        }
    }
    Survey survey = {0};
    const bool ok = job_read_record(job, error) && chunk_survey(job, &survey, error) &&
                    (options->partial ? join_partly(job, &survey, options, error)
                                      : finish_job(job, &survey, options->render.force, error) &&
                                            print_name(job->output, error));
    free(survey.states);
    return ok;
}

static bool confirm_finished(Job *job, Error *error) {
    int frames;
    if (!output_finished(job->output, &frames, error))
        return false;
    // A join that was killed as it cleared up leaves chunks with no record.
    Error ignored;
    if (file_exists(job->folder.text) && !lock_is_held(job->folder.text) &&
        lock_take(&job->lock, job->folder.text, 0, 0, &ignored) && !job_has_record(job))
        job_remove(job);
    report_note(&(Report){0}, "%s: already finished; nothing to do", job->output);
    return print_name(job->output, error);
}

bool command_join(const Options *options, Error *error) {
    if (options->output && !options->partial)
        return error_input(error, "join takes -o only with --partial");
    Job job = {0};
    const bool ok = job_find(&job, options->operand) ? join(&job, options, error)
                                                     : confirm_finished(&job, error);
    job_release(&job);
    return ok;
}
