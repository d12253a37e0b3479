#include "job/task.h"

#include <stdio.h>
#include <string.h>

#include "base/cancel.h"
#include "base/file.h"
#include "base/memory.h"
#include "density/density.h"
#include "job/chunk_length.h"
#include "video/choose_format.h"

// The method is asked about this many frames, spread evenly.
enum { CHECKED_FRAMES_MAX = 400 };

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
    if (params->plays > 0)
        recipe_printf(recipe, RECIPE_PLAYS, "%d", params->plays);
    for (int i = 0; i < params->option_count; i++)
        recipe_add(recipe, RECIPE_ENCODER_OPTION, params->options[i]);
    // " hurry" is the stored word for a draft's fast preset.
    recipe_printf(recipe, RECIPE_VIDEO, "%dx%d %d/%d%s%s%s", params->width, params->height,
                  params->fps_numerator, params->fps_denominator, params->alpha ? " alpha" : "",
                  params->loop ? " loop" : "", params->fast_preset ? " hurry" : "");
    recipe_add(recipe, RECIPE_FORMAT, task->format->settings.data);
}

static bool make_recipe(const Task *task, RecipeKey key, const char *frames, Recipe *recipe,
                        Error *error) {
    const RenderRequest *request = &task->request;
    recipe_printf(recipe, RECIPE_RENDERER, "%d", request->version->number);
    if (request->version->records_chains && scene_has_chain(task->scene))
        recipe_add(recipe, RECIPE_NOTATION, "chains");
    recipe_add(recipe, RECIPE_TITLE, scene_video(task->scene)->title);
    recipe_add(recipe, RECIPE_ENTRY, request->source.entry);
    recipe_add_overrides(recipe, request->source.overrides, request->source.override_count);
    recipe_add(recipe, RECIPE_QUALITY, task_quality_name((int)request->quality));
    recipe_add(recipe, RECIPE_METHOD, request->method ? request->method : "auto");
    recipe_add(recipe, key, frames);
    recipe_add(recipe, RECIPE_WITHHELD, request->withholds_recipe ? "given" : NULL);
    add_format(task, recipe);
    film_plan_record(&task->film, recipe);
    int count;
    const SceneFile *files = scene_files(task->scene, &count);
    for (int i = 0; i < count; i++) {
        const char *text = files[i].excerpt ? files[i].excerpt : files[i].text;
        recipe_add(recipe, text ? RECIPE_FILE : RECIPE_EXTERNAL, files[i].name);
        recipe_add(recipe, text ? RECIPE_TEXT : RECIPE_CHECKSUM,
                   text ? text : files[i].checksum.text);
    }
    return recipe_seal(recipe, error);
}

bool task_recipe(const Task *task, const FrameSet *frames, Recipe *recipe, Error *error) {
    Buffer text = {0};
    frame_set_append(frames, &text);
    const bool ok =
        buffer_check(&text, error) && make_recipe(task, RECIPE_FRAMES, text.data, recipe, error);
    buffer_release(&text);
    return ok;
}

bool task_frame_recipe(const Task *task, int frame, Recipe *recipe, Error *error) {
    char text[16];
    snprintf(text, sizeof text, "%d", frame);
    return make_recipe(task, RECIPE_FRAME, text, recipe, error);
}

OutputState task_output_state(const Task *task, Error *refusal) {
    return output_state(task->request.format.path, &task->recipe, task->frames.count, refusal);
}

OutputState task_frame_state(const Task *task, int frame, Error *refusal) {
    const Path path = output_frame_path(task->request.format.path, frame);
    if (!file_exists(path.text))
        return OUTPUT_ABSENT;
    Recipe recipe = {0};
    const OutputState state = task_frame_recipe(task, frame, &recipe, refusal)
                                  ? output_state(path.text, &recipe, 1, refusal)
                                  : OUTPUT_OTHER;
    recipe_release(&recipe);
    return state;
}

static bool choose_chunk_length(Task *task, Error *error) {
    const int frames = task->frames.count;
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

static bool choose_frames(Task *task, const VideoSettings *video, Error *error) {
    const RenderRequest *request = &task->request;
    char one[16];
    snprintf(one, sizeof one, "%d", request->frame);
    const char *text = request->single ? one : request->frames ? request->frames : "0-";
    if (frame_set_parse(&task->frames, text, video->frames, error))
        return true;
    const Error cause = *error;
    error_set(error, cause.status, (Location){.file = request->source.path}, "%s", cause.message);
    return false;
}

static void complete_request(RenderRequest *request, const VideoSettings *video) {
    FormatParams *format = &request->format;
    format->width = video->width;
    format->height = video->height;
    format->size_location = video->size_location;
    format->fps_numerator = video->fps_numerator;
    format->fps_denominator = video->fps_denominator;
    format->alpha = video->transparent;
    format->loop = video->loop;
    format->fast_preset = request->quality == QUALITY_DRAFT;
    format->has_own_keyframes = request->version->has_own_keyframes;
    format->keeps_header = request->version->keeps_header;
    if (request->chunk_seconds > 0)
        request->chunk = chunk_length_of_seconds(request->chunk_seconds, format);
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
        return error_input(
            error,
            "%s is a film; a still is a .png, .jpg, .exr, .webp, .gif or .npy file. For a "
            "film of one frame, use `escapement render --frames N-N`",
            path);
    if (pictures && !task->request.single && !output_is_sequence(path))
        return error_input(error,
                           "%s holds one picture; name a sequence, as in frame-%%05d%s, or use "
                           "`escapement still`",
                           path, path_extension(path));
    return true;
}

static bool check_frames(Task *task, Error *error) {
    const int last = task->frames.count - 1;
    const int steps = last < CHECKED_FRAMES_MAX ? last : CHECKED_FRAMES_MAX;
    for (int i = 0; i <= steps; i++) {
        const int place = i ? (int)((long long)last * i / steps) : 0;
        if (!cancel_check(error) ||
            !picture_check(&task->picture, frame_set_at(&task->frames, place), &task->notes, error))
            return false;
    }
    return true;
}

bool task_check_source(const SceneSource *source, Error *error) {
    return !format_recognises(source->path) ||
           error_input(error,
                       "%s is not a scene; `escapement info` prints the scene that a film or "
                       "picture holds, and the command that makes it again",
                       source->path);
}

static bool prefers_distance(const RenderRequest *request) {
    return request->version->prefers_distance ||
           (request->method && !density_asks_for_chaos(request->method)) ||
           strcasecmp(path_extension(request->format.path), ".npy") == 0;
}

// A recipe cannot tell `--method auto` from no method, so it records what came of it.
static bool record_field(Task *task, Error *error) {
    SceneSource *source = &task->request.source;
    if (!scene_kept_distance(task->scene) || prefers_distance(&task->request))
        return true;
    task->overrides = memory_alloc((size_t)source->override_count + 1, sizeof(char *), error);
    if (!task->overrides)
        return false;
    for (int i = 0; i < source->override_count; i++)
        task->overrides[i] = source->overrides[i];
    task->overrides[source->override_count++] = "color.field=distance";
    source->overrides = task->overrides;
    return true;
}

bool task_load(Task *task, const RenderRequest *request, Error *error) {
    *task = (Task){.request = *request};
    RenderRequest *own = &task->request;
    if (!own->version)
        own->version = output_version_find(own->renderer);
    own->source.ignores_weights = own->version->ignores_weights;
    own->source.reads_as_flam3 = own->version->reads_as_flam3;
    own->source.compares_in_turn = own->version->compares_in_turn;
    own->source.takes_files_whole = own->version->takes_files_whole;
    own->source.prefers_distance |= prefers_distance(own);
    const Scene *scene = task->scene = task_check_source(&own->source, error) && cancel_check(error)
                                           ? scene_load(&own->source, error)
                                           : NULL;
    if (!scene || !record_field(task, error) || !choose_frames(task, scene_video(scene), error))
        return false;
    complete_request(own, scene_video(scene));
    task->format =
        format_choose(&own->format, own->single || output_is_sequence(own->format.path), error);
    if (!task->format || !check_name(task, error))
        return false;
    task->picture =
        (PictureParams){scene_film(scene),
                        {own->quality, own->method, task->format->pixels,
                         own->version->samples_centers, own->version->skips_refining,
                         own->version->skips_uniting, own->version->keeps_recursion, 0}};
    buffer_printf(&task->notes, "%s", scene_notes(scene));
    return (own->single || film_plan_make(&task->film, scene_video(scene), task->format,
                                          own->repeat, task->frames.count, &task->notes, error)) &&
           check_frames(task, error) && buffer_check(&task->notes, error) &&
           choose_chunk_length(task, error) &&
           (own->single ? task_frame_recipe(task, own->frame, &task->recipe, error)
                        : task_recipe(task, &task->frames, &task->recipe, error));
}

void task_release(Task *task) {
    free((void *)task->overrides);
    buffer_release(&task->notes);
    recipe_release(&task->recipe);
    frame_set_release(&task->frames);
    format_destroy(task->format);
    scene_destroy(task->scene);
    *task = (Task){0};
}
