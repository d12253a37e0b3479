#include "job/resume/receipts.h"

#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "job/resume/encoder_match.h"

enum { LISTED_MAX = 24 };

// It names the job and the frames, so that a chunk from elsewhere never passes for this one.
static bool append_receipt(const JobDir *job, int index, Buffer *text) {
    const FrameRange frames = manifest_chunk_frames(&job->manifest, index);
    const Path path = job_dir_chunk_path(job, index);
    buffer_printf(text, "escapement-receipt 1\nfingerprint %s\nframes %d-%d\nmurmur3 ",
                  recipe_value(&job->manifest.recipe, RECIPE_FINGERPRINT, 0), frames.first,
                  frames.last);
    const bool ok = output_append_checksum(path.text, text);
    buffer_printf(text, "\n");
    return ok;
}

// A frame of a sequence is known by its recipe too, so its receipt need not wait for the disk.
bool receipts_write(const JobDir *job, int index, Error *error) {
    const Path chunk = job_dir_chunk_path(job, index), receipt = job_dir_receipt_path(job, index);
    Buffer text = {0};
    const bool ok = append_receipt(job, index, &text)
                        ? (job->sequence ? file_jot : file_write)(receipt.text, &text, error)
                        : error_failed(error, "cannot read back %s", chunk.text);
    buffer_release(&text);
    return ok;
}

ChunkState receipts_verify(const JobDir *job, int index) {
    const Path chunk = job_dir_chunk_path(job, index), receipt = job_dir_receipt_path(job, index);
    Buffer stated = {0}, actual = {0};
    Error ignored;
    ChunkState state = CHUNK_MISSING;
    if (file_exists(chunk.text) && file_read(receipt.text, RECEIPT_SIZE_MAX, &stated, &ignored) &&
        stated.length > 0) {
        const bool intact = append_receipt(job, index, &actual) &&
                            strcmp(buffer_text(&stated), buffer_text(&actual)) == 0;
        state = !intact                               ? CHUNK_DAMAGED
                : encoder_match_fits(job, chunk.text) ? CHUNK_DONE
                                                      : CHUNK_MISMATCHED;
    }
    buffer_release(&stated);
    buffer_release(&actual);
    return state;
}

bool receipts_scan(JobDir *job, Error *error) {
    const Path frames = path_folder(job->output);
    file_refresh_folder(frames.text);
    file_refresh_folder(job->folder.text);
    if (!job->has_header && !encoder_match_read(job, error))
        return false;
    free(job->scan.states);
    job->scan = (ChunkScan){.count = manifest_chunk_count(&job->manifest)};
    job->scan.states = memory_alloc((size_t)job->scan.count, sizeof *job->scan.states, error);
    if (!job->scan.states)
        return false;
    for (int i = 0; i < job->scan.count; i++) {
        if (!cancel_check(error))
            return false;
        job->scan.states[i] = receipts_verify(job, i);
        if (job->scan.states[i] == CHUNK_DONE) {
            job->scan.done++;
            job->scan.frames_done += manifest_chunk_frames(&job->manifest, i).count;
        }
    }
    return true;
}

const char *receipts_state_name(ChunkState state) {
    static const char *const NAMES[] = {[CHUNK_MISSING] = "missing",
                                        [CHUNK_DAMAGED] = "damaged",
                                        [CHUNK_MISMATCHED] = "mismatched",
                                        [CHUNK_DONE] = "done"};
    return NAMES[state];
}

const char *receipts_state_cause(ChunkState state) {
    return state == CHUNK_MISMATCHED ? " (by another version of the encoder)" : "";
}

void receipts_list_frames(const JobDir *job, ChunkState state, Buffer *list) {
    int listed = 0;
    for (int i = 0; i < job->scan.count; i++) {
        if (job->scan.states[i] != state)
            continue;
        const int first = manifest_chunk_frames(&job->manifest, i).first;
        while (i + 1 < job->scan.count && job->scan.states[i + 1] == state)
            i++;
        const int last = manifest_chunk_frames(&job->manifest, i).last;
        if (++listed > LISTED_MAX)
            continue;
        buffer_printf(list, "%s%d", listed > 1 ? ", " : "", first);
        if (last > first)
            buffer_printf(list, "-%d", last);
    }
    if (listed > LISTED_MAX)
        buffer_printf(list, " and %d more runs", listed - LISTED_MAX);
}
