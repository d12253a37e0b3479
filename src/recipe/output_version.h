// Output versions. Each is a row of settings, and today's algorithms draw them all. A row keeps the
// look of the release that it stands for, and exactly what decides whether chunks can be joined.
#ifndef RECIPE_OUTPUT_VERSION_H
#define RECIPE_OUTPUT_VERSION_H

#include <stdbool.h>

enum { OUTPUT_VERSION_NEWEST = 3 };

// The newest has every setting false.
typedef struct {
    int number; // as --renderer, recipes and indexes give it

    // The look.
    bool samples_centers;  // no prefiltering, and so no antialiasing short of `best`
    bool skips_refining;   // of overlap, which would change where such a picture sparkles
    bool prefers_distance; // `field: auto` gives a distance field, and not a density
    bool ignores_weights;  // in framing, and in the brightness of an index field
    bool skips_uniting;    // of crossing words under shear, so dense parts are a little dark
    bool keeps_recursion;  // for a linear flame, even one that it blurs
    bool reads_as_flam3;   // a flame of any writer, and only the commonest of its attributes

    // The stream.
    bool has_own_keyframes; // spaced as the encoder likes, in short chunks
    bool keeps_header;      // no quirk of an encoder is mended where that would change its header

    // Only work that was begun so reads a < b < c as (a < b) < c, and takes no equation to solve.
    bool compares_in_turn;
    bool records_chains; // so the row of the same number that does not must say so in a recipe

    // Only work that was begun so has all of a collection in its recipe, and counts an encoder's
    // padding in the length of a track.
    bool takes_files_whole;
} OutputVersion;

// The rows, newest first, from index 0; NULL past the last.
const OutputVersion *output_version_at(int index);

// The row for new work of this number, or for 0 the newest; NULL if there is none.
const OutputVersion *output_version_find(int number);

#endif
