#include "preview/watch.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"

// An editor may save in steps, between which the file is missing or short.
enum { SETTLE_MILLISECONDS = 15, SETTLE_TRIES = 8 };

void watch_add(void *watch, const char *path) {
    Watch *own = watch;
    pthread_mutex_lock(&own->mutex);
    int index = 0;
    while (index < own->count && strcmp(own->files[index].path, path) != 0)
        index++;
    char *copy = index == own->count && index < SCENE_FILES_MAX ? strdup(path) : NULL;
    if (copy)
        own->files[own->count++] = (WatchedFile){copy, file_stamp(path)};
    pthread_mutex_unlock(&own->mutex);
}

// Returns whether any differed.
static bool take_stamps(Watch *watch) {
    bool differs = false;
    for (int i = 0; i < watch->count; i++) {
        const FileStamp stamp = file_stamp(watch->files[i].path);
        differs |= !file_stamp_equal(stamp, watch->files[i].stamp);
        watch->files[i].stamp = stamp;
    }
    return differs;
}

static void keep_first(Watch *watch, int count) {
    while (watch->count > count)
        free(watch->files[--watch->count].path);
}

int watch_version(Watch *watch) {
    pthread_mutex_lock(&watch->mutex);
    int tries = 0;
    while (take_stamps(watch) && ++tries < SETTLE_TRIES)
        poll(NULL, 0, SETTLE_MILLISECONDS);
    if (tries > 0) {
        watch->version++;
        keep_first(watch, 1);
    }
    const int version = watch->version;
    pthread_mutex_unlock(&watch->mutex);
    return version;
}

Location watch_locate(Watch *watch, const char *message, Path *path) {
    Location location = NO_LOCATION;
    pthread_mutex_lock(&watch->mutex);
    for (int i = 0; i < watch->count && !location.file; i++) {
        const size_t length = strlen(watch->files[i].path);
        if (strncmp(message, watch->files[i].path, length) != 0 || message[length] != ':')
            continue;
        const char *rest = message + length + 1;
        if (!digits_read(&rest, &location.line))
            continue;
        *path = path_format("%s", watch->files[i].path);
        location.file = path->text;
        if (*rest++ == ':')
            digits_read(&rest, &location.column);
    }
    pthread_mutex_unlock(&watch->mutex);
    return location;
}

void watch_release(Watch *watch) {
    keep_first(watch, 0);
}
