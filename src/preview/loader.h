// The scene as it is now saved, with the page's changes.
#ifndef PREVIEW_LOADER_H
#define PREVIEW_LOADER_H

#include "job/task.h"
#include "preview/changes.h"
#include "preview/watch.h"

// Start from {0}.
typedef struct {
    Changes changes; // those that apply
    Buffer settings; // which they come to, each ended by a zero
    const char **overrides;
    Task task;   // for a PNG still. Its scene's frames have not been checked
    long serial; // unlike that of any scene loaded before; 0 unless it is loaded
} LoadedScene;

// Start from {.base = ..., .watch = ...}.
typedef struct {
    RenderRequest base; // as the command line has it
    Watch *watch;

    int version; // of the files, when the next three were read; or 0
    Buffer text, param_names;
    PackCache packs;
    SoundAnalysis analysis;
    LoadedScene film, thumbnail;
    long loads;
} Loader;

// The result lasts until the next call. Asking again for the same film costs nothing.
const LoadedScene *loader_load(Loader *loader, const Changes *asked, bool is_thumbnail,
                               Error *error);

void loader_release(Loader *loader);

#endif
