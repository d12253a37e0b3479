// The chaos game's tuned constants.
#ifndef FIELD_DENSITY_CHAOS_TUNING_H
#define FIELD_DENSITY_CHAOS_TUNING_H

// The points are a texture. A software rasteriser is quickest while it fits in the cache, and a
// GPU needs many to be busy. OpenGL ES promises 2048 rows.
enum { POINTS_ACROSS = 64, HARDWARE_POINTS_ACROSS = 512, ROWS_MIN = 16, ROWS_MAX = 1024 };

// Fewer points are used where they would take fewer steps than this, since each must first settle.
enum { STEPS_WANTED = 400 };

// Steps that are not plotted: a fixed number, and a share of the others. flam3 drops only 15, but
// then plots 10,000, among which a slow start is lost.
enum { SETTLING_STEPS = 24, SETTLING_SHARE_DIVISOR = 20 };

// A cell is fetched from memory so many samples before it is needed.
enum { PREFETCH_DISTANCE = 32 };

#endif
