// The chaos game's tuned constants.
#ifndef DENSITY_CHAOS_TUNING_H
#define DENSITY_CHAOS_TUNING_H

// On a GPU the points are a texture, of many to keep it busy. A power of two for the rows would
// make their lines evict each other.
enum { POINTS_ACROSS = 64, MANY_POINTS_ACROSS = 512, ROWS_MIN = 16, ROWS_MAX = 1019 };

// On the CPU they are blocks, and more under xaos.
enum { BLOCKS = 128, BLOCKS_PER_XAOS_XFORM = 16, BLOCKS_MAX = 1024 };

// Steps that are not plotted. flam3 drops only 15, but then plots 10,000, among which a slow start
// is lost. So where points stay long with xforms that hardly contract, they get several such stays.
enum { SETTLING_MIN = 40, SETTLING_MAX = 600, SETTLING_STAYS = 4 };
#define SLOW_STRETCH 0.9

// Fewer points are used where they would plot fewer steps than this many times those.
enum { STEPS_PER_SETTLING = 12, GPU_STEPS_PER_SETTLING = 5 };

// A cell is fetched from memory so many samples before it is needed.
enum { PREFETCH_DISTANCE = 48 };

// Samples are added once there are the first number of them, and at the latest at the second.
enum { SAMPLES_MIN = 4096, SAMPLES_MAX = 16384 };

// Counting takes about a third of a thread's time, so that many can share a copy of the counts.
// There are more copies if all fit in a processor's last cache, and fewer if they would be huge.
enum { THREADS_PER_COPY = 3 };
#define CACHED_BYTES 1.8e7
#define COPIES_BYTES_MAX 2.5e8

#endif
