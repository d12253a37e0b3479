#include "job/chunk.h"

#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "job/checksum.h"
#include "job/output.h"

enum { RECEIPT_SIZE_MAX = 1024, LISTED_MAX = 24 };

static Path path_with(const Job *job, int index, const char *extension) {
    const Range frames = record_chunk_frames(&job->record, index);
    return path_format("%s/%06d-%06d%s", job->folder.text, frames.first, frames.last, extension);
}

Path chunk_path(const Job *job, int index) {
    if (job->sequence)
        return output_frame_path(job->output, record_chunk_frames(&job->record, index).first);
    return path_with(job, index, ".chunk");
}

// It names the job and the frames, so that a chunk from elsewhere never passes for this one.
static bool append_receipt(const Job *job, int index, Buffer *text) {
    const Range frames = record_chunk_frames(&job->record, index);
    const Path path = chunk_path(job, index);
    buffer_printf(text, "escapement-receipt 1\nfingerprint %s\nframes %d-%d\nmurmur3 ",
                  recipe_value(&job->record.recipe, RECIPE_FINGERPRINT, 0), frames.first,
                  frames.last);
    const bool ok = checksum_append(path.text, text);
    buffer_printf(text, "\n");
    return ok;
}

// A frame of a sequence is known by its recipe too, so its receipt is not worth a wait for the
// disk.
bool chunk_sign(const Job *job, int index, Error *error) {
    const Path chunk = chunk_path(job, index), receipt = path_with(job, index, ".receipt");
    Buffer text = {0};
    const bool ok = append_receipt(job, index, &text)
                        ? (job->sequence ? file_jot : file_write)(receipt.text, &text, error)
                        : error_failed(error, "cannot read back %s", chunk.text);
    buffer_release(&text);
    return ok;
}

ChunkState chunk_state(const Job *job, int index) {
    const Path chunk = chunk_path(job, index), receipt = path_with(job, index, ".receipt");
    Buffer stated = {0}, actual = {0};
    Error ignored;
    ChunkState state = CHUNK_MISSING;
    if (file_exists(chunk.text) && file_read(receipt.text, RECEIPT_SIZE_MAX, &stated, &ignored) &&
        stated.length > 0) {
        const bool intact = append_receipt(job, index, &actual) &&
                            strcmp(buffer_text(&stated), buffer_text(&actual)) == 0;
        state = intact ? CHUNK_DONE : CHUNK_DAMAGED;
    }
    buffer_release(&stated);
    buffer_release(&actual);
    return state;
}

bool chunk_survey(const Job *job, Survey *survey, Error *error) {
    *survey = (Survey){.count = record_chunk_count(&job->record)};
    survey->states = memory_alloc((size_t)survey->count, sizeof *survey->states, error);
    if (!survey->states)
        return false;
    for (int i = 0; i < survey->count; i++) {
        if (!cancel_check(error))
            return false;
        survey->states[i] = chunk_state(job, i);
        if (survey->states[i] == CHUNK_DONE) {
            survey->done++;
            survey->frames_done += range_length(record_chunk_frames(&job->record, i));
        }
    }
    return true;
}

void chunk_list(const Job *job, const Survey *survey, ChunkState state, Buffer *list) {
    int listed = 0;
    for (int i = 0; i < survey->count; i++) {
        if (survey->states[i] != state)
            continue;
        const int first = record_chunk_frames(&job->record, i).first;
        while (i + 1 < survey->count && survey->states[i + 1] == state)
            i++;
        const int last = record_chunk_frames(&job->record, i).last;
        if (++listed > LISTED_MAX)
            continue;
        buffer_printf(list, "%s%d", listed > 1 ? ", " : "", first);
        if (last > first)
            buffer_printf(list, "-%d", last);
    }
    if (listed > LISTED_MAX)
        buffer_printf(list, " and %d more runs", listed - LISTED_MAX);
}
