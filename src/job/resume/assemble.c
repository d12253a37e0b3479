#include "job/resume/assemble.h"

#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "job/output_file.h"
#include "job/resume/input_copies.h"
#include "video/choose_format.h"
#include "video/join.h"
#include "video/probe.h"

static bool join_done(const JobDir *job, const FileParams *output, Error *error) {
    char **paths = memory_alloc((size_t)job->scan.done, sizeof *paths, error);
    bool ok = paths != NULL;
    int count = 0;
    for (int i = 0; ok && i < job->scan.count; i++) {
        if (job->scan.states[i] == CHUNK_DONE) {
            const Path path = job_dir_chunk_path(job, i);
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

static bool verify(const JobDir *job, const FileParams *film, Error *error) {
    const int expected = film->repeated_frames ? film->repeated_frames : job->scan.frames_done;
    int frames;
    if (!probe_frames(film->path, &frames, error))
        return false;
    return frames == expected ||
           (film->repeated_frames && film_plan_is_whole(&job->manifest.recipe, 0, frames)) ||
           error_failed(error, "%s came out with %d frames instead of %d", film->path, frames,
                        expected);
}

// Returns how many there are. `runs` has room for a run to each frame.
static int list_runs(const JobDir *job, SoundRun *runs) {
    const Manifest *manifest = &job->manifest;
    int count = 0;
    for (int place = 0; place < manifest->frames.count; place++) {
        const int frame = frame_set_at(&manifest->frames, place);
        if (job->scan.states[place / manifest->chunk] != CHUNK_DONE)
            continue;
        if (count == 0 || runs[count - 1].first + runs[count - 1].count != frame)
            runs[count++] = (SoundRun){frame, 0};
        runs[count - 1].count++;
    }
    return count;
}

static bool join_with_sound(const JobDir *job, FileParams film, Error *error) {
    const FilmPlan *plan = &job->manifest.film;
    Path track;
    SoundRun *runs = memory_alloc((size_t)job->scan.frames_done, sizeof *runs, error);
    bool ok = runs && input_copies_find(job, &plan->checksum, &track, error);
    if (ok) {
        SoundPlan sound = plan->sound;
        sound.path = track.text;
        sound.frames = film.repeated_frames ? film.repeated_frames : job->scan.frames_done;
        sound.runs = runs;
        sound.run_count = list_runs(job, runs);
        if (plan->sound_plays_on && film.repeated_frames)
            runs->count = sound.frames;
        sound.scene_frames = plan->sound_plays_on ? plan->repeated_frames : sound.scene_frames;
        film.sound = &sound;
        ok = join_done(job, &film, error);
    }
    free(runs);
    return ok;
}

// A partial film has no folder for its temporary file, and is not repeated.
static bool write_film(const JobDir *job, const char *path, const char *temp_dir, Error *error) {
    FormatParams params = job->manifest.format;
    params.path = job->output;
    const OutputVersion *version = output_version_find(recipe_renderer(&job->manifest.recipe));
    params.has_own_keyframes = version->has_own_keyframes;
    params.keeps_header = version->keeps_header;
    OutputFormat *format = format_choose(&params, false, error);
    if (!format)
        return false;
    const FileParams film = {.format = format,
                             .path = path,
                             .repeated_frames = temp_dir ? job->manifest.film.repeated_frames : 0};
    OutputFile file;
    bool ok = output_file_init(&file, &film, &job->manifest.recipe, temp_dir, error) &&
              (job->manifest.film.has_sound ? join_with_sound(job, file.params, error)
                                            : join_done(job, &file.params, error)) &&
              verify(job, &file.params, error);
    ok = output_file_close(&file, ok, error);
    format_destroy(format);
    return ok;
}

static bool refuse_unfinished(const JobDir *job, Error *error) {
    error_set(error, STATUS_FAILED, (Location){.file = job->output},
              "only %d of %d chunks are done", job->scan.done, job->scan.count);
    for (int state = CHUNK_MISSING; state < CHUNK_DONE; state++) {
        Buffer list = {0};
        receipts_list_frames(job, state, &list);
        if (list.length > 0)
            error_append(error, "\n  %s frames: %s%s", receipts_state_name(state), list.data,
                         receipts_state_cause(state));
        buffer_release(&list);
    }
    error_append(error, "\nRun the job's `render` command again to make the rest.");
    return false;
}

// An earlier, longer film's last frames would otherwise pass for the end of this one.
static void remove_stale_frames(const JobDir *job) {
    for (int frame = job->manifest.frames.last + 1;; frame++) {
        const Path path = output_frame_path(job->output, frame);
        if (!output_is_rendered(path.text) || unlink(path.text) != 0)
            return;
    }
}

static bool may_write(const JobDir *job, const char *path, bool force, Error *error) {
    return force || output_state(path, &job->manifest.recipe, job->manifest.frames.count, error) <
                        OUTPUT_OTHER;
}

static bool finish(JobDir *job, bool force, Error *error) {
    if (job->scan.done < job->scan.count)
        return refuse_unfinished(job, error);
    force = force || job_dir_may_replace(job);
    if (!job->sequence) {
        if (!may_write(job, job->output, force, error) || !output_prepare(job->output, error) ||
            !write_film(job, job->output, job->folder.text, error))
            return false;
    } else if (force && !job->part) {
        remove_stale_frames(job);
    }
    job_dir_remove(job);
    return true;
}

// Without locks, another process may finish the job first, and remove the chunks under this one.
static bool finished_by_another(const JobDir *job) {
    Error ignored;
    return !job->sequence && !job_dir_has_manifest(job) &&
           output_state(job->output, &job->manifest.recipe, job->manifest.frames.count, &ignored) ==
               OUTPUT_MADE;
}

bool assemble_output(JobDir *job, bool force, Error *error) {
    return finish(job, force, error) || finished_by_another(job);
}

bool assemble_partial(JobDir *job, const char *path, bool force, Error *error) {
    if (job->sequence)
        return error_input(error, "%s: a sequence needs no --partial; its frames are in place",
                           job->output);
    if (strcmp(path_extension(path), path_extension(job->output)) != 0)
        return error_input(error, "%s: nothing is encoded again, so the name must end in %s", path,
                           path_extension(job->output));
    if (job->scan.done == 0)
        return refuse_unfinished(job, error);
    Buffer frames = {0};
    receipts_list_frames(job, CHUNK_DONE, &frames);
    recipe_add(&job->manifest.recipe, RECIPE_PARTIAL, buffer_text(&frames));
    buffer_release(&frames);
    return may_write(job, path, force, error) && output_prepare(path, error) &&
           write_film(job, path, NULL, error);
}
