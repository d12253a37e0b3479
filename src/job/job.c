#include "job/job.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

#include "base/digits.h"
#include "job/output.h"

static const char SUFFIX[] = ".chunks", RECORD[] = "job", REPLACE[] = "replace";

static Path inside(const Job *job, const char *name) {
    return path_format("%s/%s", job->folder.text, name);
}

static bool holds(const Job *job, const char *name) {
    const Path path = inside(job, name);
    return file_exists(path.text);
}

void job_name(Job *job, const char *output, const Range *part) {
    job->output = output;
    job->sequence = output_is_sequence(output);
    job->part = part != NULL;
    job->folder = part ? path_format("%s.%d-%d%s", output, part->first, part->last, SUFFIX)
                       : path_format("%s%s", output, SUFFIX);
}

static bool names_part(const char *name, const char *base, Range *part) {
    if (strncmp(name, base, strlen(base)) != 0)
        return false;
    const char *rest = name + strlen(base);
    return *rest++ == '.' && digits_read_pair(&rest, '-', &part->first, &part->last) &&
           strcmp(rest, SUFFIX) == 0;
}

bool job_find(Job *job, const char *output) {
    job_name(job, output, NULL);
    bool found = job_has_record(job);
    const Path folder = path_folder(output);
    DIR *listing = !found && job->sequence ? opendir(folder.text) : NULL;
    if (!listing)
        return found;
    for (const struct dirent *entry; !found && (entry = readdir(listing));) {
        Range part;
        if (names_part(entry->d_name, path_base(output), &part)) {
            job_name(job, output, &part);
            found = job_has_record(job);
        }
    }
    closedir(listing);
    return found;
}

void job_release(Job *job) {
    record_release(&job->record);
    lock_release(&job->lock);
}

bool job_has_record(const Job *job) {
    return holds(job, RECORD);
}

bool job_read_record(Job *job, Error *error) {
    const Path path = inside(job, RECORD);
    Buffer text = {0};
    record_release(&job->record);
    const bool ok = file_read(path.text, RECIPE_SIZE_MAX, &text, error) &&
                    record_parse(buffer_text(&text), path.text, &job->record, error);
    buffer_release(&text);
    return ok;
}

bool job_check(Job *job, const Recipe *recipe, Error *error) {
    if (!job_has_record(job))
        return true;
    if (job_read_record(job, error)) {
        if (recipe_same(&job->record.recipe, recipe))
            return true;
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
                  "%s holds the chunks of a different job:", job->folder.text);
        recipe_explain(&job->record.recipe, recipe, error);
    }
    error_append(error, "\nAdd --force to discard that job's chunks and start afresh.");
    return false;
}

static void remove_all(const Job *job, const char *extension) {
    DIR *listing = opendir(job->folder.text);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strcmp(path_extension(entry->d_name), extension) == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

// The record goes first: whatever a crash leaves after that belongs to no job.
static void empty(const Job *job) {
    const Path record = inside(job, RECORD), replace = inside(job, REPLACE);
    unlink(record.text);
    unlink(replace.text);
    remove_all(job, ".receipt");
    remove_all(job, ".chunk");
    remove_all(job, ".tmp");
}

static bool write_record(const Job *job, const Recipe *recipe, int chunk, Error *error) {
    const Path path = inside(job, RECORD);
    Buffer text = {0};
    const bool ok =
        record_write(recipe, chunk, &text, error) && file_write(path.text, &text, error);
    buffer_release(&text);
    return ok;
}

bool job_start(Job *job, const Recipe *recipe, int chunk, bool force, Error *error) {
    if (!job_check(job, recipe, error)) {
        if (!force)
            return false;
        if (!job->lock.alone)
            return error_failed(error, "%s: another process is working on a different job here",
                                job->folder.text);
        empty(job);
    }
    if (job->lock.alone)
        remove_all(job, ".tmp");
    const Path replace = inside(job, REPLACE);
    if (force && !job_may_replace(job) && !file_write(replace.text, &(Buffer){0}, error))
        return false;
    return (job_has_record(job) || write_record(job, recipe, chunk, error)) &&
           job_read_record(job, error);
}

bool job_may_replace(const Job *job) {
    return holds(job, REPLACE);
}

void job_remove(Job *job) {
    empty(job);
    lock_remove(&job->lock, job->folder.text);
}
