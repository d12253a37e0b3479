#include "job/chunked.h"

#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/shell.h"
#include "job/finish.h"
#include "job/writer.h"

// One process's share of a job.
typedef struct {
    Studio *studio;
    const Task *task;
    const RenderParams *params;
    Job job;
    int *frames; // still to be rendered
    int frame_count;
    int frames_safe; // of its share
    Writer writer;   // the chunk being encoded
} Shift;

void chunked_name_job(const Task *task, Job *job) {
    const Order *order = &task->order;
    const bool part = output_is_sequence(order->format.path) &&
                      range_length(order->frames) < scene_video(task->picture.scene)->frames;
    job_name(job, order->format.path, part ? &order->frames : NULL);
}

// A frame of a sequence may be in place with no receipt, yet show by its recipe that it belongs.
static bool adopt_frame(const Shift *shift, int index) {
    Error ignored;
    const int frame = record_chunk_frames(&shift->job.record, index).first;
    return shift->job.sequence && !shift->params->force &&
           task_frame_state(shift->task, frame, &ignored) == OUTPUT_MADE &&
           chunk_sign(&shift->job, index, &ignored);
}

static bool list_work(Shift *shift, Error *error) {
    const Record *record = &shift->job.record;
    shift->frame_count = shift->frames_safe = 0;
    for (int index = 0; index < record_chunk_count(record); index++) {
        if (!cancel_check(error))
            return false;
        if (!render_is_dealt(shift->task, shift->params, index))
            continue;
        const Range frames = record_chunk_frames(record, index);
        const ChunkState state = chunk_state(&shift->job, index);
        if (state == CHUNK_DONE || (state == CHUNK_MISSING && adopt_frame(shift, index))) {
            shift->frames_safe += range_length(frames);
            continue;
        }
        if (state == CHUNK_DAMAGED) {
            const Path path = chunk_path(&shift->job, index);
            report_note(&shift->studio->report, "%s is damaged, and will be made again", path.text);
        }
        for (int frame = frames.first; frame <= frames.last; frame++)
            shift->frames[shift->frame_count++] = frame;
    }
    return true;
}

static bool encode_frame(Shift *shift, int index, int frame, const Image *image, Error *error) {
    const Job *job = &shift->job;
    if (job->sequence)
        return writer_save_frame(shift->task, frame, job->folder.text, image, error);
    const Range frames = record_chunk_frames(&job->record, index);
    if (frame == frames.first) {
        const Path path = chunk_path(job, index);
        const WriterParams chunk = {.format = shift->task->format, .chunk = true};
        if (!writer_open(&shift->writer, path.text, &chunk, error))
            return false;
    }
    if (!writer_write(&shift->writer, image, error))
        return false;
    if (frame < frames.last)
        return true;
    const bool ok = writer_commit(&shift->writer, error);
    writer_release(&shift->writer);
    return ok;
}

static bool take_frame(void *context, int frame, const Image *image, Error *error) {
    Shift *shift = context;
    const Record *record = &shift->job.record;
    const int index = (frame - record->frames.first) / record->chunk;
    const Range frames = record_chunk_frames(record, index);
    if (!encode_frame(shift, index, frame, image, error))
        return false;
    if (frame < frames.last)
        return true;
    if (!chunk_sign(&shift->job, index, error))
        return false;
    shift->frames_safe += range_length(frames);
    report_chunk(&shift->studio->report, frames.first, frames.last);
    return true;
}

static bool do_work(Shift *shift, Error *error) {
    if (!list_work(shift, error))
        return false;
    report_begin(&shift->studio->report, shift->job.output, shift->frames_safe,
                 shift->frames_safe + shift->frame_count);
    return studio_run(shift->studio, shift->frames, shift->frame_count, take_frame, shift, error);
}

// A chunk may have come to harm during the night, so all are checked again, and mended once.
static bool finish(Shift *shift, Error *error) {
    Survey survey;
    bool ok = chunk_survey(&shift->job, &survey, error);
    if (ok && survey.done < survey.count) {
        free(survey.states);
        survey.states = NULL;
        ok = do_work(shift, error) && chunk_survey(&shift->job, &survey, error);
    }
    ok = ok && finish_job(&shift->job, &survey, shift->params->force, error);
    free(survey.states);
    return ok;
}

static void note_shard_done(const Shift *shift) {
    const char *output = shift->job.output;
    Buffer word = {0};
    shell_append_word(&word, *output == '-' ? "./" : "", output);
    report_note(&shift->studio->report, "shard %d/%d is done; when all are, run: escapement join%s",
                shift->params->shard, shift->params->shard_count, buffer_text(&word));
    buffer_release(&word);
}

static bool work_on_job(Shift *shift, Error *error) {
    const RenderParams *params = shift->params;
    const Job *job = &shift->job;
    Report *report = &shift->studio->report;
    if (params->chunk > 0 && render_chunk_length(shift->task, params) != job->record.chunk)
        report_note(report, "%s: the job began with chunks of %d frames, and keeps them",
                    job->output, job->record.chunk);
    if (!do_work(shift, error) || (params->shard_count == 0 && !finish(shift, error))) {
        if (error->status < STATUS_SIGNAL)
            cancel_check(error);
        if (error->status != STATUS_BAD_INPUT)
            error_append(error, "\n%d finished frames are kept. Run the same command to resume.",
                         shift->frames_safe);
        return false;
    }
    if (params->shard_count > 0 && report->style != PROGRESS_NONE)
        note_shard_done(shift);
    studio_report_end(shift->studio);
    return true;
}

static bool run_shift(Shift *shift, Error *error) {
    const Task *task = shift->task;
    const RenderParams *params = shift->params;
    Job *job = &shift->job;
    if (!lock_take(&job->lock, job->folder.text, params->shard, params->shard_count, error))
        return false;
    // Another process may have finished the job while this one waited for the lock.
    if (!params->force && !job->sequence &&
        output_state(job->output, &task->recipe, range_length(task->order.frames), error) ==
            OUTPUT_MADE) {
        lock_release(&job->lock);
        render_tidy(task);
        report_made(&shift->studio->report, job->output);
        return true;
    }
    if (!job_start(job, &task->recipe, render_chunk_length(task, params), params->force, error))
        return false;
    lock_admit(&job->lock);
    return work_on_job(shift, error);
}

bool chunked_render(Studio *studio, const Task *task, const RenderParams *params, Error *error) {
    Shift shift = {.studio = studio, .task = task, .params = params};
    chunked_name_job(task, &shift.job);
    shift.frames = memory_alloc((size_t)range_length(task->order.frames), sizeof(int), error);
    const bool ok = shift.frames && run_shift(&shift, error);
    writer_release(&shift.writer);
    job_release(&shift.job);
    free(shift.frames);
    return ok;
}
