// Tells whether a frame would give the same result as the last, so that it need not be drawn again.
// A key holds what can change within one scene, and must be forgotten before another.
#ifndef LAYER_FRAME_KEY_H
#define LAYER_FRAME_KEY_H

#include "base/buffer.h"
#include "flame/flame.h"
#include "ifs/fractal.h"

// Start from {0}.
typedef struct {
    Buffer next, last;
} FrameKey;

// These add to the key that is being made. A value must have no padding.
#define FRAME_KEY_ADD(key, value) buffer_append(&(key)->next, (const char *)&(value), sizeof(value))
void frame_key_add_fractal(FrameKey *key, const Fractal *fractal);
void frame_key_add_flame(FrameKey *key, const Flame *flame);

// Ends the key, and says whether it differs from the last, or there was no memory to tell.
bool frame_key_changed(FrameKey *key);

// The next key will count as changed. This frees all that it holds.
void frame_key_forget(FrameKey *key);

#endif
