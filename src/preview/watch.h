// The files that a scene has asked for, and whether any has been saved since. Any thread may call
// these. They go by name, so they see a save by rename, a file that was missing, and NFS.
#ifndef PREVIEW_WATCH_H
#define PREVIEW_WATCH_H

#include <pthread.h>

#include "base/file.h"
#include "base/file_stamp.h"
#include "scene/limits.h"

typedef struct {
    char *path;
    FileStamp stamp;
} WatchedFile;

// Start from WATCH_EMPTY, and add the scene's own file first.
typedef struct {
    pthread_mutex_t mutex;
    WatchedFile files[SCENE_FILES_MAX];
    int count;
    int version;
} Watch;

#define WATCH_EMPTY ((Watch){PTHREAD_MUTEX_INITIALIZER, .version = 1})

// A FileObserver. Call it before the file is read, so that no save is missed.
void watch_add(void *watch, const char *path);

// A number that rises with each save. All but the first file must then be added again.
int watch_version(Watch *watch);

// The watched file that a message starts with, and the line and column there; or NO_LOCATION.
// The location borrows `path`.
Location watch_locate(Watch *watch, const char *message, Path *path);

void watch_release(Watch *watch);

#endif
