// One output to be made: what was asked for, loaded and checked.
#ifndef JOB_TASK_H
#define JOB_TASK_H

#include "job/output.h"
#include "job/range.h"
#include "picture/picture.h"
#include "video/format.h"

// As the `last` of an Order's frames: the end of the film.
enum { RANGE_END = -1 };

// The names of the qualities, by value; NULL past the last.
const char *task_quality_name(int quality);

// What the user asked for. Its strings must outlive the Task.
typedef struct {
    SceneSource source;
    Quality quality;
    const char *method;
    FormatParams format; // the path and the codec's options; the scene supplies the rest
    Range frames;
    bool single; // one picture, not a film
} Order;

typedef struct {
    Order order; // with its format and frames completed
    Format *format;
    PictureParams picture; // its scene is the Task's own
    Recipe recipe;
} Task;

// Refuses all bad input that can be found with no GPU, and writes nothing. Release the task
// whether or not this succeeds.
bool task_load(Task *task, const Order *order, Error *error);
void task_release(Task *task);

// The recipe of some of the task's frames. A frame of a sequence has that of the same still.
bool task_recipe(const Task *task, Range frames, bool single, Recipe *recipe, Error *error);

// What lies under the name of one frame of a sequence. See output_state().
OutputState task_frame_state(const Task *task, int frame, Error *objection);

#endif
