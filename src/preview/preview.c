#include "preview/preview.h"

#include "job/report.h"
#include "preview/describe.h"
#include "preview/painter.h"
#include "preview/server.h"
#include "video/in_memory.h"

typedef struct {
    const PreviewParams *params;
    Loader loader;
    Painter painter;
} Preview;

static bool encode_still(const Task *task, int frame, const Image *image, Buffer *bytes,
                         Error *error) {
    Recipe recipe = {0};
    Buffer comment = {0};
    bool ok =
        task_frame_recipe(task, frame, &recipe, error) && recipe_write(&recipe, &comment, error);
    const FileParams file = {.format = task->format,
                             .title = recipe_value(&recipe, RECIPE_TITLE, 0),
                             .comment = comment.data};
    ok = ok && in_memory_png(&file, image, bytes, error);
    buffer_release(&comment);
    recipe_release(&recipe);
    return ok;
}

// A save may have shortened the film, so a frame past the end is the last.
static bool answer_picture(Painter *painter, const LoadedScene *loaded, Query *query,
                           Error *error) {
    const Task *task = &loaded->task;
    const VideoSettings *video = scene_video(task->scene);
    const int frame = query->frame < video->frames ? query->frame : video->frames - 1;
    const bool is_jpeg = query->kind != QUERY_STILL && !video->transparent;
    query->media_type = is_jpeg ? "image/jpeg" : "image/png";
    if (!describe_frame(task->scene, frame, &query->facts, error) ||
        !painter_draw(painter, loaded, query->kind == QUERY_DRAFT, frame, error))
        return false;
    if (query->kind == QUERY_STILL)
        return encode_still(task, frame, &painter->image, &query->body, error);
    return is_jpeg ? in_memory_jpeg(&painter->image, &query->body, error)
                   : in_memory_png(&(FileParams){.format = task->format}, &painter->image,
                                   &query->body, error);
}

static bool answer(Preview *preview, Query *query, Error *error) {
    Loader *loader = &preview->loader;
    const LoadedScene *loaded =
        loader_load(loader, &query->changes, query->kind == QUERY_THUMBNAIL, error);
    if (!loaded)
        return false;
    const Scene *scene = loaded->task.scene;
    switch (query->kind) {
    case QUERY_SCENE:
        return describe_scene(loaded, preview->params->options, loader->watch, &query->body, error);
    case QUERY_ENTRIES:
        describe_entries(scene, &query->body);
        return true;
    case QUERY_SOUND:
        return (query->sound = wave_stream_create(scene_video(scene), error));
    default:
        return answer_picture(&preview->painter, loaded, query, error);
    }
}

static bool check_file(const char *path, Error *error) {
    struct stat status;
    return stat(path, &status) != 0 || S_ISREG(status.st_mode) ||
           error_input(error,
                       "%s is not a regular file, so it cannot be read again when it is saved",
                       path);
}

static bool check_start(Preview *preview, Error *error) {
    const SceneSource *source = &preview->params->request.source;
    watch_add(preview->loader.watch, source->path);
    const LoadedScene *loaded = task_check_source(source, error) && check_file(source->path, error)
                                    ? loader_load(&preview->loader, &(Changes){0}, false, error)
                                    : NULL;
    if (!loaded || !scene_check_frames(loaded->task.scene, error) ||
        !painter_prepare(&preview->painter, loaded, true, error))
        return false;
    report_device(&(Report){0}, gpu_device(preview->painter.gpu));
    return true;
}

bool preview_run(const PreviewParams *params, Error *error) {
    Watch watch = WATCH_EMPTY;
    QueryQueue queue = QUEUE_EMPTY;
    Preview preview = {
        params, {.base = params->request, .watch = &watch}, {.device = params->device}};
    Server *server =
        check_start(&preview, error) ? server_create(params->port, &queue, &watch, error) : NULL;
    if (server && params->announce(server_address(server), params->context, error)) {
        for (Query *query; (query = queue_take(&queue)); queue_answer(query))
            query->ok = answer(&preview, query, &query->error);
        cancel_check(error);
    }
    server_destroy(server);
    painter_release(&preview.painter);
    loader_release(&preview.loader);
    watch_release(&watch);
    return false;
}
