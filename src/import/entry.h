// What the readers of collections fill in.
#ifndef IMPORT_ENTRY_H
#define IMPORT_ENTRY_H

#include "flame/genome.h"
#include "import/gradient.h"
#include "import/scan.h"

enum {
    ENTRY_MAP_LIMIT = 1024,
    COLLECTION_ENTRY_LIMIT = 100000,
    COLLECTION_MAP_LIMIT = 1000000,
};

// One of flam3's own.
typedef struct {
    int number; // or -1
    double hue; // in turns: by which its hues are moved
} NumberedPalette;

// What a flame has beside its system.
typedef struct {
    Genome genome;
    Location location;           // of the line on which it starts
    Location *locations;         // one per xform; or NULL, if it was made of several layers
    int width, height;           // or 0
    NumberedPalette palettes[2]; // the first, if it has a number, stands in for any colours
    double palette_gain;         // by which its own colours were dimmed, to fit from 0 to 1
    double palette_blend;        // the share of the second
    double time;                 // its frame in an animation; or NAN
    bool is_generated;           // by flam3 itself, and not by an editor
    bool is_smooth;              // whether a spline leads from it to the next
} FlameEntry;

typedef struct {
    char *name;
    char *key; // what collection_find() takes for this very entry: NAME, or NAME#2 for a repeat
    int line;
    Scan source;             // its part of the file's text, unless `error` is set
    int map_count;           // as written. `system` lacks those that the source program never picks
    char *error;             // why it cannot be rendered, with its location; or NULL
    char *warning;           // what it asks for that is not honoured; or NULL
    System system;           // y points up. Empty if `error` is set, or it is not linear
    Location *map_locations; // one per map of `system`, or of `space_maps`
    SpaceMap *space_maps;    // `map_count` of them for a well-formed 3D entry; or NULL
    Gradient palette;        // its own colours; or empty
    FlameEntry *flame;       // or NULL, for an entry of another format
} Entry;

typedef struct {
    char *path;
    bool as_flam3; // how its flames were read: see `reads_as_flam3` in OutputVersion
    int count;
    Entry *entries;
    Entry **by_key; // the same, sorted
    size_t capacity;
    int map_total;
} Collection;

#endif
