#include "job/resume/job_dir.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text/digits.h"

static const char SUFFIX[] = ".chunks", MANIFEST[] = "job", REPLACE[] = "replace";

// A temporary file that has not grown for this long is taken to be a dead process's.
enum { STALE_SECONDS = 24 * 60 * 60 };

static Path inside(const JobDir *job, const char *name) {
    return path_format("%s/%s", job->folder.text, name);
}

static bool holds(const JobDir *job, const char *name) {
    const Path path = inside(job, name);
    file_refresh_folder(job->folder.text);
    return file_exists(path.text);
}

// `part` is NULL unless only those frames of a sequence are wanted.
static void set_name(JobDir *job, const char *output, const FrameRange *part) {
    job->output = output;
    job->sequence = output_is_sequence(output);
    job->part = part != NULL;
    job->folder = part ? path_format("%s.%d-%d%s", output, part->first, part->last, SUFFIX)
                       : path_format("%s%s", output, SUFFIX);
}

JobDir job_dir_of(const Task *task) {
    const char *output = task->request.format.path;
    const FrameRange frames = frame_set_range(&task->frames, 0, task->frames.count);
    const bool part = output_is_sequence(output) && frames.count < scene_video(task->scene)->frames;
    JobDir job = {0};
    set_name(&job, output, part ? &frames : NULL);
    return job;
}

static bool names_part(const char *name, const char *base, FrameRange *part) {
    if (strncmp(name, base, strlen(base)) != 0)
        return false;
    const char *rest = name + strlen(base);
    return *rest++ == '.' && digits_read_pair(&rest, '-', &part->first, &part->last) &&
           strcmp(rest, SUFFIX) == 0;
}

static bool passes(JobDir *job, JobTest *test, const void *context) {
    return job_dir_has_manifest(job) && (!test || test(job, context));
}

bool job_dir_search(JobDir *job, const char *output, JobTest *test, const void *context) {
    set_name(job, output, NULL);
    bool found = passes(job, test, context);
    const Path folder = path_folder(output);
    DIR *listing = !found && job->sequence ? opendir(folder.text) : NULL;
    if (!listing)
        return found;
    for (const struct dirent *entry; !found && (entry = readdir(listing));) {
        FrameRange part;
        if (names_part(entry->d_name, path_base(output), &part)) {
            set_name(job, output, &part);
            found = passes(job, test, context);
        }
    }
    closedir(listing);
    return found;
}

bool job_dir_find(JobDir *job, const char *output) {
    return job_dir_search(job, output, NULL, NULL);
}

void job_dir_release(JobDir *job) {
    manifest_release(&job->manifest);
    lock_release(&job->lock);
    free(job->scan.states);
}

static Path chunk_file(const JobDir *job, int index, const char *extension) {
    const FrameRange frames = manifest_chunk_frames(&job->manifest, index);
    return path_format("%s/%06d-%06d%s", job->folder.text, frames.first, frames.last, extension);
}

Path job_dir_chunk_path(const JobDir *job, int index) {
    if (job->sequence)
        return output_frame_path(job->output, manifest_chunk_frames(&job->manifest, index).first);
    return chunk_file(job, index, ".chunk");
}

Path job_dir_receipt_path(const JobDir *job, int index) {
    return chunk_file(job, index, ".receipt");
}

bool job_dir_has_manifest(const JobDir *job) {
    return holds(job, MANIFEST);
}

static bool read_any_manifest(JobDir *job, Error *error) {
    const Path path = inside(job, MANIFEST);
    Buffer text = {0};
    manifest_release(&job->manifest);
    const bool ok = file_read(path.text, RECIPE_SIZE_MAX, &text, error) &&
                    manifest_parse(buffer_text(&text), path.text, &job->manifest, error);
    buffer_release(&text);
    return ok;
}

static bool check_renderer(const JobDir *job, Error *error) {
    const int renderer = recipe_renderer(&job->manifest.recipe);
    return renderer <= OUTPUT_VERSION_NEWEST ||
           error_input(error,
                       "%s holds a job of renderer %d, and this release has only those up to %d\n"
                       "Finish it with the release that began it.",
                       job->folder.text, renderer, OUTPUT_VERSION_NEWEST);
}

bool job_dir_read_manifest(JobDir *job, Error *error) {
    return read_any_manifest(job, error) && check_renderer(job, error);
}

bool job_dir_check_version(JobDir *job, Error *error) {
    Error ignored;
    if (!read_any_manifest(job, &ignored) || check_renderer(job, error))
        return true;
    error_append(error, " To discard it instead, add --force --renderer %d.",
                 OUTPUT_VERSION_NEWEST);
    return false;
}

bool job_dir_check(JobDir *job, const Recipe *recipe, Error *error) {
    if (!job_dir_has_manifest(job))
        return true;
    if (job_dir_read_manifest(job, error)) {
        if (recipe_same(&job->manifest.recipe, recipe))
            return true;
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
                  "%s holds the chunks of a different job:", job->folder.text);
        recipe_explain(&job->manifest.recipe, recipe, error);
    }
    error_append(error, "\nAdd --force to discard that job's chunks and start afresh.");
    return false;
}

bool job_dir_has_begun(JobDir *job, const Task *task) {
    Error ignored;
    return job_dir_has_manifest(job) && job_dir_check(job, &task->recipe, &ignored);
}

static void remove_all(const JobDir *job, const char *extension) {
    DIR *listing = opendir(job->folder.text);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strcmp(path_extension(entry->d_name), extension) == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

// The manifest goes first: whatever a crash leaves after that belongs to no job.
static void empty(const JobDir *job) {
    const Path manifest = inside(job, MANIFEST), replace = inside(job, REPLACE);
    unlink(manifest.text);
    unlink(replace.text);
    remove_all(job, ".receipt");
    remove_all(job, ".chunk");
    remove_all(job, ".input");
    file_remove_temporaries(job->folder.text, 0);
}

static void discard_if_other(const char *receipt, const char *fingerprint) {
    Buffer text = {0};
    Error ignored;
    if (file_read(receipt, RECEIPT_SIZE_MAX, &text, &ignored) &&
        !strstr(buffer_text(&text), fingerprint)) {
        const Path chunk =
            path_format("%.*s.chunk", (int)(path_extension(receipt) - receipt), receipt);
        unlink(chunk.text);
        unlink(receipt);
    }
    buffer_release(&text);
}

static void discard_other_jobs(const JobDir *job, const Recipe *recipe) {
    DIR *listing = opendir(job->folder.text);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        const Path path = path_format("%s/%s", job->folder.text, entry->d_name);
        if (strcmp(path_extension(path.text), ".receipt") == 0)
            discard_if_other(path.text, recipe_value(recipe, RECIPE_FINGERPRINT, 0));
    }
    closedir(listing);
}

// Without locks, other shards may be doing the same, or be at work already. So this removes nothing
// that could be theirs, and goes by whichever manifest comes first.
bool job_dir_start(JobDir *job, const Recipe *recipe, int chunk, bool force, Error *error) {
    const bool other = !job_dir_check(job, recipe, error);
    if (other && !force)
        return false;
    if (other && job->lock.shared)
        return error_failed(error, "%s: another process is working on a different job here",
                            job->folder.text);
    if (other)
        discard_other_jobs(job, recipe);
    file_remove_temporaries(job->folder.text, job->lock.alone ? 0 : STALE_SECONDS);
    const Path replace = inside(job, REPLACE), manifest = inside(job, MANIFEST);
    if ((other || !job_dir_has_manifest(job)) &&
        !manifest_write(manifest.text, recipe, chunk, other, error))
        return false;
    return job_dir_check(job, recipe, error) && job_dir_read_manifest(job, error) &&
           (!force || job_dir_may_replace(job) || file_write(replace.text, &(Buffer){0}, error));
}

bool job_dir_may_replace(const JobDir *job) {
    return holds(job, REPLACE);
}

void job_dir_remove(JobDir *job) {
    empty(job);
    lock_remove(&job->lock, job->folder.text);
}

// Only --force works on an output that is made, and without locks it may be doing so now.
void job_dir_remove_leftovers(JobDir *job) {
    if (job->lock.alone || !job_dir_may_replace(job))
        job_dir_remove(job);
}

int job_dir_chunk_length(const Task *task) {
    JobDir job = job_dir_of(task);
    const int length = job_dir_has_begun(&job, task) ? job.manifest.chunk : task->chunk_length;
    job_dir_release(&job);
    return length;
}

void job_dir_tidy(const Task *task) {
    JobDir job = job_dir_of(task);
    Error ignored;
    if (lock_take_if_idle(&job.lock, job.folder.text) &&
        job_dir_check(&job, &task->recipe, &ignored))
        job_dir_remove_leftovers(&job);
    job_dir_release(&job);
}
