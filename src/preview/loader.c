#include "preview/loader.h"

#include <string.h>

#include "base/memory.h"
#include "base/text/text.h"

// Those of 8K. Each connection may hold a picture.
enum { PIXELS_MAX = 7680 * 4320 };

static const char THUMBNAIL_SIZE[] = "video.size=160x120";

static void unload(LoadedScene *loaded) {
    task_release(&loaded->task);
    buffer_release(&loaded->settings);
    free((void *)loaded->overrides);
    loaded->overrides = NULL;
    loaded->serial = 0;
}

static void forget_files(Loader *loader) {
    unload(&loader->film);
    unload(&loader->thumbnail);
    pack_cache_release(&loader->packs);
    buffer_release(&loader->text);
    buffer_release(&loader->param_names);
    loader->version = 0;
}

static SceneSource source_of(Loader *loader) {
    SceneSource source = loader->base.source;
    source.text = buffer_text(&loader->text);
    source.packs = &loader->packs;
    source.analysis = &loader->analysis;
    source.observer = (FileObserver){watch_add, loader->watch};
    source.defers_checks = true;
    return source;
}

static bool read_files(Loader *loader, Error *error) {
    const char *path = loader->base.source.path;
    const int version = watch_version(loader->watch);
    if (version == loader->version)
        return true;
    forget_files(loader);
    if (!text_read(path, &loader->text, error))
        return false;
    const SceneSource source = source_of(loader);
    if (!scene_list_params(&source, &loader->param_names, error))
        return false;
    loader->version = version;
    return true;
}

static bool check_size(const VideoSettings *video, Error *error) {
    return video->width * video->height <= PIXELS_MAX ||
           error_at(error, video->size_location,
                    "%dx%d is too large to preview; add --size, with at most 8k", video->width,
                    video->height);
}

static bool load_task(Loader *loader, LoadedScene *loaded, Error *error) {
    RenderRequest request = loader->base;
    SceneSource *source = &request.source;
    *source = source_of(loader);
    const char **overrides = loaded->overrides = memory_alloc(
        (size_t)source->override_count + CHANGE_SETTINGS_MAX + 1, sizeof *overrides, error);
    if (!overrides)
        return false;
    for (int i = 0; i < source->override_count; i++)
        overrides[i] = source->overrides[i];
    const Buffer *settings = &loaded->settings;
    for (size_t at = 0; at < settings->length; at += strlen(settings->data + at) + 1)
        overrides[source->override_count++] = settings->data + at;
    source->overrides = overrides;
    source->entry = *loaded->changes.entry ? loaded->changes.entry : source->entry;
    return task_load(&loaded->task, &request, error) &&
           check_size(scene_video(loaded->task.scene), error);
}

static bool holds(const LoadedScene *loaded, const Buffer *settings, const char *entry) {
    return loaded->serial && strcmp(loaded->changes.entry, entry) == 0 &&
           loaded->settings.length == settings->length &&
           memcmp(buffer_text(&loaded->settings), buffer_text(settings), settings->length) == 0;
}

const LoadedScene *loader_load(Loader *loader, const Changes *asked, bool is_thumbnail,
                               Error *error) {
    LoadedScene *loaded = is_thumbnail ? &loader->thumbnail : &loader->film;
    if (!read_files(loader, error))
        return NULL;
    Changes changes = *asked;
    Buffer settings = {0};
    changes_keep_params(&changes, buffer_text(&loader->param_names));
    changes_write_settings(&changes, &settings);
    if (is_thumbnail)
        buffer_append(&settings, THUMBNAIL_SIZE, sizeof THUMBNAIL_SIZE);
    if (!settings.failed && holds(loaded, &settings, changes.entry)) {
        buffer_release(&settings);
        return loaded;
    }
    unload(loaded);
    loaded->changes = changes;
    loaded->settings = settings;
    if (!buffer_check(&settings, error) || !load_task(loader, loaded, error))
        return NULL;
    loaded->serial = ++loader->loads;
    return loaded;
}

void loader_release(Loader *loader) {
    forget_files(loader);
    sound_analysis_release(&loader->analysis);
}
