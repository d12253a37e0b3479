#include "job/finish.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "job/output.h"
#include "job/writer.h"
#include "video/join.h"
#include "video/probe.h"

static bool join_done(const Job *job, const Survey *survey, const EncoderParams *output,
                      Error *error) {
    char **paths = memory_alloc((size_t)survey->done, sizeof *paths, error);
    bool ok = paths != NULL;
    int count = 0;
    for (int i = 0; ok && i < survey->count; i++) {
        if (survey->states[i] == CHUNK_DONE) {
            const Path path = chunk_path(job, i);
            paths[count] = memory_copy_text(path.text, error);
            ok = paths[count++] != NULL;
        }
    }
    ok = ok && join_chunks(output, (const char *const *)paths, count, error);
    for (int i = 0; i < count; i++)
        free(paths[i]);
    free(paths);
    return ok;
}

static bool verify(const char *path, int expected, Error *error) {
    int frames;
    if (!probe_frames(path, &frames, error))
        return false;
    return frames == expected ||
           error_failed(error, "%s came out with %d frames instead of %d", path, frames, expected);
}

static bool write_film(const Job *job, const Survey *survey, const char *path, const char *workshop,
                       Error *error) {
    FormatParams params = job->record.format;
    params.path = job->output;
    Format *format = format_choose(&params, false, error);
    if (!format)
        return false;
    Writer writer = {0};
    const WriterParams film = {
        .format = format, .recipe = &job->record.recipe, .workshop = workshop};
    const bool ok =
        (writer_init(&writer, path, &film, error) &&
         join_done(job, survey, &writer.output, error) &&
         verify(writer.output.path, survey->frames_done, error) && writer_commit(&writer, error)) ||
        writer_fail(&writer, error);
    writer_release(&writer);
    format_destroy(format);
    return ok;
}

static bool refuse_unfinished(const Job *job, const Survey *survey, Error *error) {
    Buffer missing = {0}, damaged = {0};
    chunk_list(job, survey, CHUNK_MISSING, &missing);
    chunk_list(job, survey, CHUNK_DAMAGED, &damaged);
    error_set(error, STATUS_FAILED, (Location){.file = job->output},
              "only %d of %d chunks are done", survey->done, survey->count);
    if (missing.length > 0)
        error_append(error, "\n  missing frames: %s", missing.data);
    if (damaged.length > 0)
        error_append(error, "\n  damaged frames: %s", damaged.data);
    error_append(error, "\nRun the job's `render` command again to make the rest.");
    buffer_release(&missing);
    buffer_release(&damaged);
    return false;
}

// An earlier, longer film's last frames would otherwise pass for the end of this one.
static void remove_stale_frames(const Job *job) {
    for (int frame = job->record.frames.last + 1;; frame++) {
        const Path path = output_frame_path(job->output, frame);
        if (!output_is_rendered(path.text) || unlink(path.text) != 0)
            return;
    }
}

static bool may_write(const Job *job, const char *path, bool force, Error *error) {
    return force || output_state(path, &job->record.recipe, range_length(job->record.frames),
                                 error) < OUTPUT_OTHER;
}

bool finish_job(Job *job, const Survey *survey, bool force, Error *error) {
    if (survey->done < survey->count)
        return refuse_unfinished(job, survey, error);
    force = force || job_may_replace(job);
    if (!job->sequence) {
        if (!may_write(job, job->output, force, error) || !output_prepare(job->output, error) ||
            !write_film(job, survey, job->output, job->folder.text, error))
            return false;
    } else if (force && !job->part) {
        remove_stale_frames(job);
    }
    job_remove(job);
    return true;
}

bool finish_partly(Job *job, const Survey *survey, const char *path, bool force, Error *error) {
    if (job->sequence)
        return error_input(error, "%s: a sequence needs no --partial; its frames are in place",
                           job->output);
    if (strcmp(path_extension(path), path_extension(job->output)) != 0)
        return error_input(error, "%s: nothing is encoded again, so the name must end in %s", path,
                           path_extension(job->output));
    if (survey->done == 0)
        return refuse_unfinished(job, survey, error);
    Buffer frames = {0};
    chunk_list(job, survey, CHUNK_DONE, &frames);
    recipe_add(&job->record.recipe, RECIPE_PARTIAL, buffer_text(&frames));
    buffer_release(&frames);
    return may_write(job, path, force, error) && output_prepare(path, error) &&
           write_film(job, survey, path, NULL, error);
}
