// What the page may change of a scene. It is numbers, words from our own lists and the name of an
// entry, so nothing in it can name a file.
#ifndef PREVIEW_CHANGES_H
#define PREVIEW_CHANGES_H

#include "base/buffer.h"
#include "scene/limits.h"

enum { CHANGED_PARAMS_MAX = 200, CHANGED_ENTRY_MAX = 1024 };

// The most settings that changes come to: the parameters, the view's two, a field and a palette.
enum { CHANGE_SETTINGS_MAX = CHANGED_PARAMS_MAX + 4 };

// As the page wrote it; empty if it is unchanged.
typedef struct {
    char text[32];
} ChangedNumber;

typedef struct {
    char name[SCENE_NAME_MAX + 1];
    ChangedNumber value;
} ChangedParam;

// Start from {0}.
typedef struct {
    ChangedParam params[CHANGED_PARAMS_MAX];
    int param_count;
    ChangedNumber x, y, width;   // of the view
    const char *field, *palette; // or NULL
    char entry[CHANGED_ENTRY_MAX];
} Changes;

// The choices for `field`; NULL past the last.
const char *changes_field_name(int index);

// Takes one of params.NAME, x, y, width, field, palette and entry. Anything else is bad input.
bool changes_add(Changes *changes, const char *key, const char *value, Error *error);

// Forgets those of parameters that are not among `names`, each of which ends with a line break.
void changes_keep_params(Changes *changes, const char *names);

// Appends a NAME=VALUE, as --set takes it, and a zero, for each but the entry.
void changes_write_settings(const Changes *changes, Buffer *settings);

// Appends them as the keys of a scene.
void changes_write_yaml(const Changes *changes, Buffer *yaml);

#endif
