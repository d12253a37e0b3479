// The chaos game's tuned constants.
#ifndef DENSITY_CHAOS_TUNING_H
#define DENSITY_CHAOS_TUNING_H

// The points are a texture. A software rasteriser is quickest while it fits in the cache, and a
// GPU needs many to be busy. A power of two for the rows would make their lines evict each other.
enum { POINTS_ACROSS = 64, HARDWARE_POINTS_ACROSS = 512, ROWS_MIN = 16, ROWS_MAX = 1019 };

// Steps that are not plotted. flam3 drops only 15, but then plots 10,000, among which a slow start
// is lost. So where points stay long with xforms that hardly contract, they get several such stays.
enum { SETTLING_MIN = 40, SETTLING_MAX = 600, SETTLING_STAYS = 4 };
#define SLOW_STRETCH 0.9

// Fewer points are used where they would plot fewer steps than this many times those.
enum { STEPS_PER_SETTLING = 5 };

// A cell is fetched from memory so many samples before it is needed.
enum { PREFETCH_DISTANCE = 32 };

#endif
