#include "job/task.h"

#include <string.h>

#include "base/cancel.h"
#include "base/file.h"
#include "base/memory.h"
#include "job/chunk_length.h"
#include "video/choose_format.h"

const char *task_quality_name(int quality) {
    static const char *const names[] = {
        [QUALITY_DRAFT] = "draft", [QUALITY_NORMAL] = "normal", [QUALITY_BEST] = "best"};
    return quality < COUNT_OF(names) ? names[quality] : NULL;
}

static void add_format(const Task *task, Recipe *recipe) {
    const FormatParams *params = &task->request.format;
    recipe_add(recipe, RECIPE_EXTENSION, path_extension(params->path));
    recipe_add(recipe, RECIPE_CODEC, params->codec);
    recipe_add(recipe, RECIPE_PRESET, params->preset);
    if (params->crf >= 0)
        recipe_printf(recipe, RECIPE_CRF, "%.15g", params->crf);
    if (params->bits > 0)
        recipe_printf(recipe, RECIPE_BITS, "%d", params->bits);
    for (int i = 0; i < params->option_count; i++)
        recipe_add(recipe, RECIPE_ENCODER_OPTION, params->options[i]);
    // " hurry" is the stored word for a draft's fast preset.
    recipe_printf(recipe, RECIPE_VIDEO, "%dx%d %d/%d%s%s%s", params->width, params->height,
                  params->fps_numerator, params->fps_denominator, params->alpha ? " alpha" : "",
                  params->loop ? " loop" : "", params->fast_preset ? " hurry" : "");
    recipe_add(recipe, RECIPE_FORMAT, task->format->settings.data);
}

bool task_recipe(const Task *task, FrameRange frames, bool single, Recipe *recipe, Error *error) {
    const RenderRequest *request = &task->request;
    recipe_printf(recipe, RECIPE_RENDERER, "%d", task->picture.renderer);
    recipe_add(recipe, RECIPE_TITLE, scene_video(task->picture.scene)->title);
    recipe_add(recipe, RECIPE_ENTRY, request->source.entry);
    recipe_add_overrides(recipe, request->source.overrides, request->source.override_count);
    recipe_add(recipe, RECIPE_QUALITY, task_quality_name((int)request->quality));
    recipe_add(recipe, RECIPE_METHOD, request->method ? request->method : "auto");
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

OutputState task_output_state(const Task *task, Error *refusal) {
    const RenderRequest *request = &task->request;
    return output_state(request->format.path, &task->recipe, range_length(request->frames),
                        refusal);
}

OutputState task_frame_state(const Task *task, int frame, Error *refusal) {
    const Path path = output_frame_path(task->request.format.path, frame);
    if (!file_exists(path.text))
        return OUTPUT_ABSENT;
    Recipe recipe = {0};
    const OutputState state = task_recipe(task, (FrameRange){frame, frame}, true, &recipe, refusal)
                                  ? output_state(path.text, &recipe, 1, refusal)
                                  : OUTPUT_OTHER;
    recipe_release(&recipe);
    return state;
}

static bool choose_chunk_length(Task *task, Error *error) {
    const int frames = range_length(task->request.frames);
    int length = task->request.chunk;
    if (task->format->kind != FORMAT_FILM)
        length = task->format->kind == FORMAT_IMAGE ? 1 : frames;
    else if (length == 0 && !chunk_length_choose(&task->picture, task->format, &length, error))
        return false;
    task->chunk_length = length < frames ? length : frames;
    return true;
}

// Shards take chunks round robin, so that an expensive stretch of film is shared.
bool task_has_chunk(const Task *task, int index) {
    const RenderRequest *request = &task->request;
    const int group = task->format->kind == FORMAT_IMAGE && request->chunk > 0 ? request->chunk : 1;
    return request->shard_count == 0 || index / group % request->shard_count == request->shard - 1;
}

static bool complete_request(RenderRequest *request, const VideoSettings *video, Error *error) {
    FrameRange *frames = &request->frames;
    if (frames->last == RANGE_END)
        frames->last = video->frames - 1;
    if (frames->first >= video->frames || frames->last >= video->frames)
        return error_at(error, (Location){.file = request->source.path},
                        "there is no frame %d: the film has frames 0 to %d",
                        frames->first > frames->last ? frames->first : frames->last,
                        video->frames - 1);
    FormatParams *format = &request->format;
    format->width = video->width;
    format->height = video->height;
    format->size_location = video->size_location;
    format->fps_numerator = video->fps_numerator;
    format->fps_denominator = video->fps_denominator;
    format->alpha = video->transparent;
    format->loop = video->loop;
    format->fast_preset = request->quality == QUALITY_DRAFT;
    // A job of renderer 1 is cut and encoded as its first chunks were.
    format->sparse_keyframes = request->renderer != 1;
    if (request->chunk_seconds > 0)
        request->chunk = chunk_length_of_seconds(request->chunk_seconds, format);
    return true;
}

static bool check_name(const Task *task, Error *error) {
    const char *path = task->request.format.path;
    const bool pictures = task->format->kind == FORMAT_IMAGE;
    if (!output_check_name(path, error))
        return false;
    if (!pictures && output_is_sequence(path))
        return error_input(error, "%s: a sequence must be of pictures, such as .png or .exr", path);
    // A still replaces its file unasked, which must never cost a film.
    if (task->request.single && task->format->kind == FORMAT_FILM)
        return error_input(error,
                           "%s is a film; a still is a .png, .exr, .webp, .gif or .npy file. For a "
                           "film of one frame, use `escapement render --frames N-N`",
                           path);
    if (pictures && !task->request.single && !output_is_sequence(path))
        return error_input(error,
                           "%s holds one picture; name a sequence, as in frame-%%05d%s, or use "
                           "`escapement still`",
                           path, path_extension(path));
    return true;
}

bool task_load(Task *task, const RenderRequest *request, Error *error) {
    *task = (Task){.request = *request};
    RenderRequest *own = &task->request;
    if (format_recognises(own->source.path))
        return error_input(error,
                           "%s is not a scene; `escapement info` prints the scene that a film or "
                           "picture holds, and the command that makes it again",
                           own->source.path);
    Scene *scene = cancel_check(error) ? scene_load(&own->source, error) : NULL;
    task->picture = (PictureParams){.scene = scene,
                                    .quality = own->quality,
                                    .method = own->method,
                                    .renderer = own->renderer ? own->renderer : RENDERER_VERSION};
    if (!scene || !complete_request(own, scene_video(scene), error))
        return false;
    task->format = format_choose(&own->format, own->single, error);
    if (!task->format || !check_name(task, error))
        return false;
    task->picture.format = task->format->pixels;
    return picture_check(&task->picture, own->frames.first, own->frames.last, error) &&
           choose_chunk_length(task, error) &&
           task_recipe(task, own->frames, own->single, &task->recipe, error);
}

void task_release(Task *task) {
    recipe_release(&task->recipe);
    format_destroy(task->format);
    scene_destroy(task->picture.scene);
    *task = (Task){0};
}
