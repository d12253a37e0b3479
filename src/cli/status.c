#include "base/text/quote.h"
#include "base/text/text.h"
#include "cli/command.h"
#include "job/resume/receipts.h"
#include "job/sequence_check.h"

enum { PARTS_LISTED_MAX = 12 };

// `state` is the job's, and a finished job has no chunks.
static void append_json(Buffer *out, const JobDir *job, const char *state, int frames,
                        const SequenceParts *parts) {
    buffer_printf(out, "{\"output\": ");
    json_string(out, job->output);
    buffer_printf(out,
                  ", \"state\": \"%s\", \"finished\": %s, \"frames\": %d, \"frames_done\": %d, "
                  "\"chunk_count\": %d, \"chunks_done\": %d, \"chunks\": [",
                  state, job->scan.count == 0 ? "true" : "false", frames, job->scan.frames_done,
                  job->scan.count, job->scan.done);
    for (int i = 0; i < job->scan.count; i++) {
        const FrameRange range = manifest_chunk_frames(&job->manifest, i);
        buffer_printf(out, "%s{\"first\": %d, \"last\": %d, \"state\": \"%s\"}", i ? ", " : "",
                      range.first, range.last, receipts_state_name(job->scan.states[i]));
    }
    buffer_printf(out, "], \"mixed\": %s, \"parts\": [", parts->count > 1 ? "true" : "false");
    for (size_t i = 0; i < parts->count; i++)
        buffer_printf(out, "%s{\"first\": %d, \"last\": %d}", i ? ", " : "", parts->parts[i].first,
                      parts->parts[i].last);
    if (job->scan.count > 0)
        buffer_printf(out, "], \"renderer\": %d}\n", recipe_renderer(&job->manifest.recipe));
    else
        buffer_printf(out, "], \"renderer\": null}\n");
}

static void append_parts(Buffer *out, const SequenceParts *parts) {
    buffer_printf(out, "  made in %zu unlike parts:", parts->count);
    for (size_t i = 0; i < parts->count && i < PARTS_LISTED_MAX; i++)
        buffer_printf(out, "%s %d-%d", i ? "," : "", parts->parts[i].first, parts->parts[i].last);
    buffer_printf(out, "%s\n", parts->count > PARTS_LISTED_MAX ? " and more" : "");
    text_append_lines(out, "  ", parts->difference.message);
}

static void append_plain(Buffer *out, const JobDir *job, const char *state, int frames,
                         const SequenceParts *parts) {
    text_append_printable(out, job->output);
    buffer_printf(out, ": %s%s; %d of %d frames done", state, parts->count > 1 ? ", but mixed" : "",
                  job->scan.frames_done, frames);
    if (job->scan.count > 0)
        buffer_printf(out, ", in %d of %d chunks", job->scan.done, job->scan.count);
    const int renderer = recipe_renderer(&job->manifest.recipe);
    if (renderer > 0 && renderer != OUTPUT_VERSION_NEWEST)
        buffer_printf(out, ", by renderer %d", renderer);
    buffer_printf(out, "\n");
    if (parts->count > 1)
        append_parts(out, parts);
    for (int kind = CHUNK_DONE; kind >= CHUNK_MISSING; kind--) {
        Buffer list = {0};
        receipts_list_frames(job, kind, &list);
        if (list.length > 0)
            buffer_printf(out, "  %-8s %s%s\n", receipts_state_name(kind), list.data,
                          receipts_state_cause(kind));
        buffer_release(&list);
    }
}

bool command_status(const Options *options, Error *error) {
    JobDir job = {0};
    SequenceParts parts = {0};

    const char *state = "finished";
    int frames;
    bool ok;
    if (job_dir_find(&job, options->operand)) {
        ok = job_dir_read_manifest(&job, error) && receipts_scan(&job, error);
        frames = job.manifest.frames.count;
        state = lock_is_held(job.folder.text)     ? "running"
                : job.scan.done == job.scan.count ? "ready"
                                                  : "stopped";
    } else {
        ok = output_finished(job.output, &job.scan.frames_done, error) &&
             (!job.sequence || sequence_divide(job.output, &parts, error));
        frames = job.scan.frames_done;
    }
    Buffer out = {0};
    if (ok)
        (options->json ? append_json : append_plain)(&out, &job, state, frames, &parts);
    sequence_parts_release(&parts);
    job_dir_release(&job);
    return ok && command_print(&out, error);
}
