#include "job/resume/encoder_match.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "video/libav.h"
#include "video/stream_header.h"

// The finished chunks that have one header.
typedef struct {
    uint32_t header;
    int frames;
    int own; // chunks in the task's share
} HeaderGroup;

// What the folder shows. Start from {0}, but for the task.
typedef struct {
    const Task *task; // or NULL
    HeaderGroup *groups;
    size_t count, capacity;
    int own; // chunks in the task's share, finished or not
    bool recorded;
    uint32_t record;
    char maker[256]; // the libraries and machine that the record names
} HeaderSurvey;

static const char *fingerprint(const JobDir *job) {
    return recipe_value(&job->manifest.recipe, RECIPE_FINGERPRINT, 0);
}

// It is named after the job, so that one which a discarded job has left is never in the way.
static Path record_path(const JobDir *job) {
    return path_format("%s/encoder-%.16s.receipt", job->folder.text, fingerprint(job));
}

static void read_record(const JobDir *job, HeaderSurvey *survey) {
    static const char KEY[] = "\nheader ";
    const Path path = record_path(job);
    Buffer text = {0};
    Error ignored;
    const char *line = file_read(path.text, RECEIPT_SIZE_MAX, &text, &ignored)
                           ? strstr(buffer_text(&text), KEY)
                           : NULL;
    survey->recorded = line != NULL;
    if (line) {
        char *rest;
        survey->record = (uint32_t)strtoul(line + strlen(KEY), &rest, 16);
        snprintf(survey->maker, sizeof survey->maker, "%.*s", (int)strcspn(rest, "\n"), rest);
    }
    buffer_release(&text);
}

static void append_maker(Buffer *text) {
    char host[HOST_NAME_MAX + 1] = "";
    libav_append_versions(text);
    if (gethostname(host, sizeof host) == 0)
        buffer_printf(text, " on %s", host);
}

static bool write_record(const JobDir *job, uint32_t header, bool replace, Error *error) {
    const Path path = record_path(job);
    Buffer text = {0};
    buffer_printf(&text, "escapement-encoder 1\nfingerprint %s\nheader %08x ", fingerprint(job),
                  header);
    append_maker(&text);
    buffer_printf(&text, "\n");
    const bool ok = (replace ? file_write : file_write_once)(path.text, &text, error);
    buffer_release(&text);
    return ok;
}

static size_t find_group(const HeaderSurvey *survey, uint32_t header) {
    size_t i = 0;
    while (i < survey->count && survey->groups[i].header != header)
        i++;
    return i;
}

static HeaderGroup group_of(const HeaderSurvey *survey, uint32_t header) {
    const size_t i = find_group(survey, header);
    return i < survey->count ? survey->groups[i] : (HeaderGroup){.header = header};
}

static bool count_chunk(const JobDir *job, int index, HeaderSurvey *survey, Error *error) {
    const Path chunk = job_dir_chunk_path(job, index), receipt = job_dir_receipt_path(job, index);
    const bool own = survey->task && task_has_chunk(survey->task, index);
    survey->own += own;
    uint32_t header;
    if (!file_exists(receipt.text) || !stream_header_of_chunk(chunk.text, &header))
        return true;
    const size_t i = find_group(survey, header);
    if (i >= survey->count) {
        if (!memory_reserve(&survey->groups, &survey->capacity, i + 1, sizeof *survey->groups,
                            error))
            return false;
        survey->groups[i] = (HeaderGroup){.header = header};
        survey->count++;
    }
    survey->groups[i].frames += manifest_chunk_frames(&job->manifest, index).count;
    survey->groups[i].own += own;
    return true;
}

// A record with no chunks behind it counts only if `heed_record`: its writer may be at work.
static bool take_survey(JobDir *job, bool heed_record, HeaderSurvey *survey, Error *error) {
    for (int i = 0; i < manifest_chunk_count(&job->manifest); i++)
        if (!cancel_check(error) || !count_chunk(job, i, survey, error))
            return false;
    read_record(job, survey);
    survey->recorded &= heed_record || group_of(survey, survey->record).frames > 0;
    HeaderGroup largest = {0};
    for (size_t i = 0; i < survey->count; i++)
        if (survey->groups[i].frames > largest.frames)
            largest = survey->groups[i];
    job->has_header = survey->recorded || survey->count > 0;
    job->header = survey->recorded ? survey->record : largest.header;
    return true;
}

static bool refuse(const JobDir *job, const HeaderSurvey *survey, Error *error) {
    Buffer here = {0};
    append_maker(&here);
    error_set(
        error, STATUS_BAD_INPUT, (Location){.file = job->output},
        "the job began with another version of the encoder, or one that is set up otherwise, and "
        "their chunks cannot be joined\n  the job:%s\n  here:    %s\nRun this where the encoder is "
        "the job's. Or, to change to this one and render %d finished frames again, run it with "
        "--force%s.",
        survey->recorded ? survey->maker : " not recorded", buffer_text(&here),
        group_of(survey, job->header).frames,
        job->lock.shard_count > 0
            ? " and without --shard; once that has begun, you can stop it and go back to shards"
            : "");
    buffer_release(&here);
    return false;
}

// Shards are all given the same options, so if --force let each take the job, they would take
// turns.
static bool check(JobDir *job, HeaderSurvey *survey, Error *error) {
    const bool alone = job->lock.alone;
    if (!take_survey(job, !alone, survey, error))
        return false;
    const HeaderGroup done = job->has_header ? group_of(survey, job->header) : (HeaderGroup){0};
    if (done.own == survey->own)
        return true;
    // A new job that no other process can enter needs no record: its chunks will tell.
    if (alone && !job->has_header) {
        const Path path = record_path(job);
        unlink(path.text);
        return true;
    }
    uint32_t header;
    if (!stream_header_of_encoder(survey->task->format, &header, error))
        return false;
    const bool take_over = survey->task->request.force && job->lock.shard_count == 0;
    if (take_over || (!survey->recorded && group_of(survey, header).frames == done.frames)) {
        if (!write_record(job, header, take_over || alone, error))
            return false;
        read_record(job, survey);
        job->has_header = true;
        job->header = survey->recorded ? survey->record : header;
    }
    return job->header == header || refuse(job, survey, error);
}

bool encoder_match_check(JobDir *job, const Task *task, Error *error) {
    HeaderSurvey survey = {.task = task};
    const bool ok = !stream_header_matters(task->format) || check(job, &survey, error);
    free(survey.groups);
    return ok;
}

bool encoder_match_read(JobDir *job, Error *error) {
    HeaderSurvey survey = {0};
    const bool ok = job->sequence || take_survey(job, false, &survey, error);
    free(survey.groups);
    return ok;
}

bool encoder_match_fits(const JobDir *job, const char *chunk) {
    uint32_t header;
    return !job->has_header || (stream_header_of_chunk(chunk, &header) && header == job->header);
}
