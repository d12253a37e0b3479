// One output to be made: what was asked for, loaded and checked.
#ifndef JOB_TASK_H
#define JOB_TASK_H

#include "job/output.h"
#include "picture/picture.h"
#include "video/format.h"

// Both ends are included.
typedef struct {
    int first, last;
} FrameRange;

static inline int range_length(FrameRange range) {
    return range.last - range.first + 1;
}

// As the `last` of a request's frames: the end of the film.
enum { RANGE_END = -1 };

// The names of the qualities, by value; NULL past the last.
const char *task_quality_name(int quality);

// What the user asked for. Its strings must outlive the Task.
typedef struct {
    SceneSource source;
    Quality quality;
    const char *method;
    int renderer;        // the version whose pixels are wanted; 0 if none was named
    FormatParams format; // the path and the codec's options; the scene supplies the rest
    FrameRange frames;
    bool single;            // one picture, not a film
    int chunk;              // frames in a chunk; 0 for the default
    double chunk_seconds;   // in place of `chunk`, if above 0
    int shard, shard_count; // from 1; both 0 for the whole job
    bool force;             // replace another job's output and chunks
} RenderRequest;

typedef struct {
    RenderRequest request; // with its format, frames and `chunk` completed
    OutputFormat *format;
    PictureParams picture; // its scene is the Task's own
    Recipe recipe;
    int chunk_length; // the frames in each chunk, but the last, of a new job
} Task;

// Refuses all bad input that can be found with no GPU, and writes nothing. Release the task
// whether or not this succeeds.
bool task_load(Task *task, const RenderRequest *request, Error *error);
void task_release(Task *task);

// The recipe of some of the task's frames. A frame of a sequence has that of the same still.
bool task_recipe(const Task *task, FrameRange frames, bool single, Recipe *recipe, Error *error);

// The output_state() of the task's one file, or of one frame of a sequence.
OutputState task_output_state(const Task *task, Error *refusal);
OutputState task_frame_state(const Task *task, int frame, Error *refusal);

// Whether the chunk with this index belongs to the task's shard.
bool task_has_chunk(const Task *task, int index);

#endif
