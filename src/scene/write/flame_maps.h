// Writes the maps of a scene.
#ifndef SCENE_WRITE_FLAME_MAPS_H
#define SCENE_WRITE_FLAME_MAPS_H

#include "base/buffer.h"
#include "flame/flame.h"

// `before`, and then the fewest digits that give the number back.
void write_number(Buffer *scene, const char *before, double number);

// As a list of six.
void write_affine(Buffer *scene, const char *before, Affine affine);

// In quotes: '#rrggbb', with alpha too unless it is opaque.
void write_color(Buffer *scene, const char *before, Color color);

// The items of `maps`, and `final`. Fails if an xform has one variation twice, as no mapping can.
bool write_flame_maps(Buffer *scene, const Flame *flame, const Location *locations, Error *error);

#endif
