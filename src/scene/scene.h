// A scene file: all that is read for it, and the film that it describes.
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "scene/film.h"

typedef struct Scene Scene;

// Reads a scene and checks its every frame, so that bad input shows before any work is done.
Scene *scene_load(const SceneSource *source, Error *error);
void scene_destroy(Scene *scene);

// For a source that defers them.
bool scene_check_frames(const Scene *scene, Error *error);

// Hands `visit` the entry that is the source's whole system, even one that cannot be drawn. Does
// nothing, and succeeds, if the system is of another kind. `genome` is NULL but for a flame that
// can.
typedef bool EntryVisitor(const Entry *entry, const Genome *genome, void *context, Error *error);
bool scene_visit_entry(const SceneSource *source, EntryVisitor *visit, void *context, Error *error);

// Appends the name of each parameter, and a line break. It reads no file but the scene.
bool scene_list_params(const SceneSource *source, Buffer *names, Error *error);

// Fails, naming a map, if an entry that was read without error has no bounded picture.
bool scene_check_entry(const Entry *entry, Error *error);

const Film *scene_film(const Scene *scene);
const VideoSettings *scene_video(const Scene *scene);
const SceneFile *scene_files(const Scene *scene, int *count);

// Whether any of its numbers depends on time. A shader may do so besides.
bool scene_is_animated(const Scene *scene);

// Whether SceneSource.compares_in_turn, which it was loaded without, would change its meaning.
bool scene_has_chain(const Scene *scene);

// Gives the parameters' names, and returns how many there are.
int scene_params(const Scene *scene, const char *const **names);

// Fills in their values alone, which is quick. At a frame that is at fault they are NAN.
void scene_evaluate_params(const Scene *scene, double frame, double *values);

// The collection of which one entry is the whole system, and that entry; or NULL.
const Collection *scene_collection(const Scene *scene, const Entry **entry);

// Whether `color.field` could be set to this, with nothing else changed.
bool scene_has_field(const Scene *scene, FieldKind field);

// Whether it is drawn as distance only because the source prefers that.
bool scene_kept_distance(const Scene *scene);

// Lines for the user, each with its newline, on what was adjusted or not honoured; or "".
const char *scene_notes(const Scene *scene);

// The layer_evaluate() of its own fractal.
bool scene_evaluate(const Scene *scene, double frame, LayerState *state, Error *error);

#endif
