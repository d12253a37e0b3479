#include <stdlib.h>

#include "base/json.h"
#include "base/text.h"
#include "cli/command.h"
#include "job/chunk.h"
#include "job/output.h"

static const char *const STATE_NAMES[] = {
    [CHUNK_MISSING] = "missing", [CHUNK_DAMAGED] = "damaged", [CHUNK_DONE] = "done"};

// `state` is the job's, and a finished job has no chunks.
static void append_json(Buffer *out, const Job *job, const char *state, int frames,
                        const Survey *survey) {
    buffer_printf(out, "{\"output\": ");
    json_string(out, job->output);
    buffer_printf(out,
                  ", \"state\": \"%s\", \"finished\": %s, \"frames\": %d, \"frames_done\": %d, "
                  "\"chunk_count\": %d, \"chunks_done\": %d, \"chunks\": [",
                  state, survey->count == 0 ? "true" : "false", frames, survey->frames_done,
                  survey->count, survey->done);
    for (int i = 0; i < survey->count; i++) {
        const Range range = record_chunk_frames(&job->record, i);
        buffer_printf(out, "%s{\"first\": %d, \"last\": %d, \"state\": \"%s\"}", i ? ", " : "",
                      range.first, range.last, STATE_NAMES[survey->states[i]]);
    }
    buffer_printf(out, "]}\n");
}

static void append_plain(Buffer *out, const Job *job, const char *state, int frames,
                         const Survey *survey) {
    text_append_printable(out, job->output);
    buffer_printf(out, ": %s; %d of %d frames done", state, survey->frames_done, frames);
    if (survey->count > 0)
        buffer_printf(out, ", in %d of %d chunks", survey->done, survey->count);
    buffer_printf(out, "\n");
    for (int kind = CHUNK_DONE; kind >= CHUNK_MISSING; kind--) {
        Buffer list = {0};
        chunk_list(job, survey, kind, &list);
        if (list.length > 0)
            buffer_printf(out, "  %-9s%s\n", STATE_NAMES[kind], list.data);
        buffer_release(&list);
    }
}

bool command_status(const Options *options, Error *error) {
    Job job = {0};
    Survey survey = {0};
    const char *state = "finished";
    int frames;
    bool ok;
    if (job_find(&job, options->operand)) {
        ok = job_read_record(&job, error) && chunk_survey(&job, &survey, error);
        frames = range_length(job.record.frames);
        state = lock_is_held(job.folder.text) ? "running"
                : survey.done == survey.count ? "ready"
                                              : "stopped";
    } else {
        ok = output_finished(job.output, &survey.frames_done, error);
        frames = survey.frames_done;
    }
    Buffer out = {0};
    if (ok)
        (options->json ? append_json : append_plain)(&out, &job, state, frames, &survey);
    ok = ok && command_print(&out, error);
    buffer_release(&out);
    free(survey.states);
    job_release(&job);
    return ok;
}
