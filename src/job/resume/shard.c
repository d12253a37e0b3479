#include "job/resume/shard.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "base/text/quote.h"
#include "job/resume/assemble.h"
#include "job/resume/encoder_match.h"
#include "job/resume/input_copies.h"
#include "job/workers/pipeline.h"

typedef struct {
    RenderContext *context;
    const Task *task;
    JobDir job;
    FrameRange *missing; // the chunks still to be rendered
    int missing_count, frames_missing;
    int frames_kept; // of its share
} ShardRun;

// A frame of a sequence may be in place with no receipt, yet show by its recipe that it belongs.
static bool adopt_frame(const ShardRun *run, int index) {
    Error ignored;
    const int frame = manifest_chunk_frames(&run->job.manifest, index).first;
    return run->job.sequence && !run->task->request.force &&
           task_frame_state(run->task, frame, &ignored) == OUTPUT_MADE &&
           receipts_write(&run->job, index, &ignored);
}

static bool list_missing(ShardRun *run, Error *error) {
    const Manifest *manifest = &run->job.manifest;
    run->missing_count = run->frames_missing = run->frames_kept = 0;
    for (int index = 0; index < manifest_chunk_count(manifest); index++) {
        if (!cancel_check(error))
            return false;
        if (!task_has_chunk(run->task, index))
            continue;
        const FrameRange frames = manifest_chunk_frames(manifest, index);
        const ChunkState state = receipts_verify(&run->job, index);
        if (state == CHUNK_DONE || (state == CHUNK_MISSING && adopt_frame(run, index))) {
            run->frames_kept += frames.count;
            continue;
        }
        if (state != CHUNK_MISSING) {
            const Path path = job_dir_chunk_path(&run->job, index);
            report_note(&run->context->report, "%s is %s%s, and will be made again", path.text,
                        receipts_state_name(state), receipts_state_cause(state));
        }
        run->missing[run->missing_count++] = frames;
        run->frames_missing += frames.count;
    }
    return true;
}

static bool encode_frame(const ShardRun *run, int index, const DrawnFrame *drawn, Error *error) {
    const JobDir *job = &run->job;
    if (job->sequence)
        return output_file_save_frame(run->task, drawn->frame, job->folder.text, drawn->image,
                                      error);
    if (drawn->frame == drawn->chunk.first) {
        const Path path = job_dir_chunk_path(job, index);
        const FileParams chunk = {.format = run->task->format,
                                  .path = path.text,
                                  .chunk = true,
                                  .gpu = drawn->device->cuda_index + 1,
                                  .chunk_count = manifest_chunk_count(&job->manifest)};
        if (!output_file_open(drawn->file, &chunk, NULL, NULL, error))
            return output_file_close(drawn->file, false, error);
    }
    const bool ok = encoder_write(drawn->file->encoder, drawn->image, error);
    return ok && drawn->frame < drawn->chunk.last ? true
                                                  : output_file_close(drawn->file, ok, error);
}

static bool consume_frame(const void *user, const DrawnFrame *drawn, Error *error) {
    const ShardRun *run = user;
    const Manifest *manifest = &run->job.manifest;
    const int index = frame_set_place(&manifest->frames, drawn->frame) / manifest->chunk;
    return encode_frame(run, index, drawn, error) &&
           (drawn->frame < drawn->chunk.last || receipts_write(&run->job, index, error));
}

static bool render_missing(ShardRun *run, Error *error) {
    if (!list_missing(run, error))
        return false;
    report_begin(&run->context->report, run->job.output, run->frames_kept,
                 run->frames_kept + run->frames_missing);
    PipelineWork work = {&run->task->frames,  run->missing, run->missing_count,
                         consume_frame,       run,          run->task->format->encoders_max,
                         .saves_chunks = true};
    const bool ok = pipeline_run(run->context, &work, error);
    run->frames_kept += work.frames_saved;
    return ok;
}

// A chunk may have been damaged since it was made, so all are checked again, and mended once.
static bool verify_and_assemble(ShardRun *run, Error *error) {
    JobDir *job = &run->job;
    if (!receipts_scan(job, error) || (job->scan.done < job->scan.count &&
                                       !(render_missing(run, error) && receipts_scan(job, error))))
        return false;
    if (assemble_output(job, run->task->request.force, error))
        return true;
    // Bad input would mean that nothing was rendered.
    error->status = error->status == STATUS_BAD_INPUT ? STATUS_FAILED : error->status;
    return false;
}

// Files may have been removed since they were counted.
static void append_what_is_kept(const ShardRun *run, Error *error) {
    const JobDir *job = &run->job;
    int found = 0;
    for (int index = 0; index < manifest_chunk_count(&job->manifest); index++) {
        const Path chunk = job_dir_chunk_path(job, index),
                   receipt = job_dir_receipt_path(job, index);
        if (task_has_chunk(run->task, index) && file_exists(chunk.text) &&
            (job->sequence || file_exists(receipt.text)))
            found += manifest_chunk_frames(&job->manifest, index).count;
    }
    if (!job_dir_has_manifest(job))
        error_append(error, "\nThe job's folder, %s, was removed while it ran.", job->folder.text);
    error_append(error, "\n%d finished frames are kept. Run the same command to resume.",
                 found < run->frames_kept ? found : run->frames_kept);
}

static void note_shard_done(const ShardRun *run) {
    const char *output = run->job.output;
    const int chunks = manifest_chunk_count(&run->job.manifest);
    if (!run->job.sequence && run->task->request.shard > chunks)
        report_note(&run->context->report,
                    "%s has fewer chunks (%d) than shards, so this one has no work; a job begun "
                    "with a shorter --chunk has more to share, and more keyframes",
                    output, chunks);
    Buffer word = {0};
    shell_append_word(&word, *output == '-' ? "./" : "", output);
    report_note(&run->context->report, "shard %d/%d is done; when all are, run: escapement join%s",
                run->task->request.shard, run->task->request.shard_count, buffer_text(&word));
    buffer_release(&word);
}

static bool work_on_job(ShardRun *run, Error *error) {
    const RenderRequest *request = &run->task->request;
    const JobDir *job = &run->job;
    Report *report = &run->context->report;
    if (request->chunk > 0 && run->task->chunk_length != job->manifest.chunk)
        report_note(report, "%s: the job began with chunks of %d frames, and keeps them",
                    job->output, job->manifest.chunk);
    if (!render_missing(run, error) ||
        (request->shard_count == 0 && !verify_and_assemble(run, error))) {
        if (error->status < STATUS_SIGNAL)
            cancel_check(error);
        if (error->status != STATUS_BAD_INPUT)
            append_what_is_kept(run, error);
        return false;
    }
    if (request->shard_count > 0 && report->style != PROGRESS_NONE)
        note_shard_done(run);
    render_context_report_end(run->context);
    return true;
}

static bool lock_and_work(ShardRun *run, Error *error) {
    const Task *task = run->task;
    const RenderRequest *request = &task->request;
    JobDir *job = &run->job;
    if (!lock_take(&job->lock, job->folder.text, request->shard, request->shard_count, error))
        return false;
    // Another process may have finished the job while this one waited for the lock.
    if (!request->force && !job->sequence && task_output_state(task, error) == OUTPUT_MADE) {
        lock_release(&job->lock);
        job_dir_tidy(task);
        report_made(&run->context->report, job->output);
        return true;
    }
    if (!job_dir_start(job, &task->recipe, task->chunk_length, request->force, error))
        return false;
    lock_open_gate(&job->lock);
    return input_copies_keep(job, task, error) && encoder_match_check(job, task, error) &&
           work_on_job(run, error);
}

bool shard_render(RenderContext *context, const Task *task, Error *error) {
    ShardRun run = {.context = context, .task = task, .job = job_dir_of(task)};
    run.missing = memory_alloc((size_t)task->frames.count, sizeof *run.missing, error);
    const bool ok = run.missing && lock_and_work(&run, error);
    job_dir_release(&run.job);
    free(run.missing);
    return ok;
}
