#include "job/task.h"

#include <string.h>

#include "base/cancel.h"
#include "base/file.h"
#include "base/memory.h"
#include "job/overrides.h"

const char *task_quality_name(int quality) {
    static const char *const names[] = {
        [QUALITY_DRAFT] = "draft", [QUALITY_NORMAL] = "normal", [QUALITY_BEST] = "best"};
    return quality < COUNT_OF(names) ? names[quality] : NULL;
}

static void add_format(const Task *task, Recipe *recipe) {
    const FormatParams *params = &task->order.format;
    recipe_add(recipe, RECIPE_EXTENSION, path_extension(params->path));
    recipe_add(recipe, RECIPE_CODEC, params->codec);
    recipe_add(recipe, RECIPE_PRESET, params->preset);
    if (params->crf >= 0)
        recipe_printf(recipe, RECIPE_CRF, "%.15g", params->crf);
    if (params->bits > 0)
        recipe_printf(recipe, RECIPE_BITS, "%d", params->bits);
    for (int i = 0; i < params->option_count; i++)
        recipe_add(recipe, RECIPE_ENCODER_OPTION, params->options[i]);
    recipe_printf(recipe, RECIPE_VIDEO, "%dx%d %d/%d%s%s%s", params->width, params->height,
                  params->fps_numerator, params->fps_denominator, params->alpha ? " alpha" : "",
                  params->loop ? " loop" : "", params->hurry ? " hurry" : "");
    recipe_add(recipe, RECIPE_FORMAT, format_settings(task->format));
}

bool task_recipe(const Task *task, Range frames, bool single, Recipe *recipe, Error *error) {
    const Order *order = &task->order;
    recipe_add(recipe, RECIPE_RENDERER, RECIPE_RENDERER_VERSION);
    recipe_add(recipe, RECIPE_TITLE, scene_video(task->picture.scene)->title);
    recipe_add(recipe, RECIPE_ENTRY, order->source.entry);
    overrides_add(recipe, order->source.overrides, order->source.override_count);
    recipe_add(recipe, RECIPE_QUALITY, task_quality_name((int)order->quality));
    recipe_add(recipe, RECIPE_METHOD, order->method ? order->method : "auto");
    if (single)
        recipe_printf(recipe, RECIPE_FRAME, "%d", frames.first);
    else
        recipe_printf(recipe, RECIPE_FRAMES, "%d-%d", frames.first, frames.last);
    add_format(task, recipe);
    int count;
    const SceneFile *files = scene_files(task->picture.scene, &count);
    for (int i = 0; i < count; i++) {
        recipe_add(recipe, RECIPE_FILE, files[i].name);
        recipe_add(recipe, RECIPE_TEXT, files[i].text);
    }
    return recipe_seal(recipe, error);
}

OutputState task_frame_state(const Task *task, int frame, Error *objection) {
    const Path path = output_frame_path(task->order.format.path, frame);
    if (!file_exists(path.text))
        return OUTPUT_ABSENT;
    Recipe recipe = {0};
    const OutputState state = task_recipe(task, (Range){frame, frame}, true, &recipe, objection)
                                  ? output_state(path.text, &recipe, 1, objection)
                                  : OUTPUT_OTHER;
    recipe_release(&recipe);
    return state;
}

static bool complete_order(Order *order, const VideoSettings *film, Error *error) {
    Range *frames = &order->frames;
    if (frames->last == RANGE_END)
        frames->last = film->frames - 1;
    if (frames->first >= film->frames || frames->last >= film->frames)
        return error_at(error, (Location){.file = order->source.path},
                        "there is no frame %d: the film has frames 0 to %d",
                        frames->first > frames->last ? frames->first : frames->last,
                        film->frames - 1);
    FormatParams *format = &order->format;
    format->width = film->width;
    format->height = film->height;
    format->size_location = film->size_location;
    format->fps_numerator = film->fps_numerator;
    format->fps_denominator = film->fps_denominator;
    format->alpha = film->transparent;
    format->loop = film->loop;
    format->hurry = order->quality == QUALITY_DRAFT;
    return true;
}

static bool check_name(const Task *task, Error *error) {
    const char *path = task->order.format.path;
    const bool pictures = format_kind(task->format) == FORMAT_IMAGE;
    if (!output_check_name(path, error))
        return false;
    if (!pictures && output_is_sequence(path))
        return error_input(error, "%s: a sequence must be of pictures, such as .png or .exr", path);
    // A still replaces its file unasked, which must never cost a film.
    if (task->order.single && format_kind(task->format) == FORMAT_FILM)
        return error_input(error,
                           "%s is a film; a still is a .png, .exr, .webp, .gif or .npy file. For a "
                           "film of one frame, use `escapement render --frames N-N`",
                           path);
    if (pictures && !task->order.single && !output_is_sequence(path))
        return error_input(error,
                           "%s holds one picture; name a sequence, as in frame-%%05d%s, or use "
                           "`escapement still`",
                           path, path_extension(path));
    return true;
}

bool task_load(Task *task, const Order *order, Error *error) {
    *task = (Task){.order = *order};
    Order *own = &task->order;
    if (recipe_recognises(own->source.path))
        return error_input(error,
                           "%s is not a scene; `escapement info` prints the scene that a film or "
                           "picture holds, and the command that makes it again",
                           own->source.path);
    Scene *scene = cancel_check(error) ? scene_load(&own->source, error) : NULL;
    task->picture = (PictureParams){.scene = scene, .quality = own->quality, .method = own->method};
    if (!scene || !complete_order(own, scene_video(scene), error))
        return false;
    task->format = format_choose(&own->format, own->single, error);
    if (!task->format || !check_name(task, error))
        return false;
    task->picture.format = format_pixels(task->format);
    return picture_check(&task->picture, own->frames.first, own->frames.last, error) &&
           task_recipe(task, own->frames, own->single, &task->recipe, error);
}

void task_release(Task *task) {
    recipe_release(&task->recipe);
    format_destroy(task->format);
    scene_destroy(task->picture.scene);
    *task = (Task){0};
}
