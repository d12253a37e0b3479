// One output to be made: what was asked for, loaded and checked.
#ifndef JOB_TASK_H
#define JOB_TASK_H

#include "job/film_plan.h"
#include "job/output.h"
#include "picture/picture.h"
#include "recipe/output_version.h"
#include "scene/scene.h"
#include "video/format.h"

// The names of the qualities, by value; NULL past the last.
const char *task_quality_name(int quality);

// What the user asked for. Its strings must outlive the Task.
typedef struct {
    SceneSource source;
    Quality quality;
    const char *method;
    int renderer;                 // the output version that was named, or 0
    const OutputVersion *version; // the one to draw; NULL for the one named, or else the newest
    FormatParams format;          // the path and the codec's options; the scene supplies the rest
    const char *frames;           // as frame_set_parse() takes them; NULL for all
    const char *repeat;           // see film_plan_is_repeat(); or NULL
    bool single;                  // one picture, not a film
    int frame;                    // of that
    int chunk;                    // frames in a chunk; 0 for the default
    double chunk_seconds;         // in place of `chunk`, if above 0
    int shard, shard_count;       // from 1; both 0 for the whole job
    bool force;                   // replace another job's output and chunks
    bool withholds_recipe;        // embed nothing in the output
} RenderRequest;

typedef struct {
    RenderRequest request; // with its version, format and `chunk` completed
    Scene *scene;
    FrameSet frames;
    OutputFormat *format;
    PictureParams picture;
    FilmPlan film;
    Buffer notes; // lines for the user: the scene's, and its own
    Recipe recipe;
    int chunk_length;       // the frames in each chunk, but the last, of a new job
    const char **overrides; // those of its request, where it has had to add one; or NULL
} Task;

// Refuses a film or picture that is given as a scene.
bool task_check_source(const SceneSource *source, Error *error);

// Refuses all bad input that can be found with no GPU, and writes nothing. Release the task
// whether or not this succeeds.
bool task_load(Task *task, const RenderRequest *request, Error *error);
void task_release(Task *task);

// The task's recipe, were these its frames.
bool task_recipe(const Task *task, const FrameSet *frames, Recipe *recipe, Error *error);

// A frame of a sequence has the recipe of the same still.
bool task_frame_recipe(const Task *task, int frame, Recipe *recipe, Error *error);

// The output_state() of the task's one file, or of one frame of a sequence.
OutputState task_output_state(const Task *task, Error *refusal);
OutputState task_frame_state(const Task *task, int frame, Error *refusal);

// Whether the chunk with this index belongs to the task's shard.
bool task_has_chunk(const Task *task, int index);

#endif
