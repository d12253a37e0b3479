
#include "base/quote.h"
#include "base/text.h"
#include "cli/command.h"
#include "job/resume/receipts.h"

// `state` is the job's, and a finished job has no chunks.
static void append_json(Buffer *out, const JobDir *job, const char *state, int frames) {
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
    if (job->scan.count > 0)
        buffer_printf(out, "], \"renderer\": %d}\n", recipe_renderer(&job->manifest.recipe));
    else
        buffer_printf(out, "], \"renderer\": null}\n");
}

static void append_plain(Buffer *out, const JobDir *job, const char *state, int frames) {
    text_append_printable(out, job->output);
    buffer_printf(out, ": %s; %d of %d frames done", state, job->scan.frames_done, frames);
    if (job->scan.count > 0)
        buffer_printf(out, ", in %d of %d chunks", job->scan.done, job->scan.count);
    const int renderer = recipe_renderer(&job->manifest.recipe);
    if (renderer > 0 && renderer != RENDERER_VERSION)
        buffer_printf(out, ", by renderer %d", renderer);
    buffer_printf(out, "\n");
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

    const char *state = "finished";
    int frames;
    bool ok;
    if (job_dir_find(&job, options->operand)) {
        ok = job_dir_read_manifest(&job, error) && receipts_scan(&job, error);
        frames = range_length(job.manifest.frames);
        state = lock_is_held(job.folder.text)     ? "running"
                : job.scan.done == job.scan.count ? "ready"
                                                  : "stopped";
    } else {
        ok = output_finished(job.output, &job.scan.frames_done, error);
        frames = job.scan.frames_done;
    }
    Buffer out = {0};
    if (ok)
        (options->json ? append_json : append_plain)(&out, &job, state, frames);
    job_dir_release(&job);
    return ok && command_print(&out, error);
}
