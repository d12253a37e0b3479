// All that made a file, as the text that is embedded in it, so that it can be made again.
//
// The first line is "escapement-recipe 1". Each item after it is "KEY VALUE" on one line or, for a
// value with line breaks, "KEY<<LENGTH" and then that many bytes and a newline.
#ifndef RECIPE_RECIPE_H
#define RECIPE_RECIPE_H

#include "base/buffer.h"

typedef enum {
    RECIPE_FINGERPRINT, // SHA-256 of the items that decide the result
    RECIPE_RENDERER,    // the output version
    RECIPE_NOTATION,    // see OutputVersion.records_chains
    RECIPE_EXTENSION,   // the output's, with its dot
    RECIPE_TITLE,
    RECIPE_ENTRY, // from here to RECIPE_ENCODER_OPTION, each is the option of that name
    RECIPE_SET,   // one for each override
    RECIPE_QUALITY,
    RECIPE_METHOD,
    RECIPE_FRAME,  // of a picture
    RECIPE_FRAMES, // of a film: A-B, or a list as --frames takes it
    RECIPE_CODEC,
    RECIPE_PRESET,
    RECIPE_CRF,
    RECIPE_BITS,
    RECIPE_PLAYS,
    RECIPE_REPEAT, // as a count of frames
    RECIPE_ENCODER_OPTION,
    RECIPE_VIDEO,    // size, frame rate, alpha, loop and draft: what a join needs of the scene
    RECIPE_FORMAT,   // OutputFormat.settings
    RECIPE_FILE,     // a file's name. The first is the scene
    RECIPE_TEXT,     // the text of the file before it
    RECIPE_EXTERNAL, // the name of a file that is too large to hold
    RECIPE_CHECKSUM, // the SHA-256 of the one before it
    RECIPE_SOUND,    // what a join needs to know of the track: see film_plan_record()
    RECIPE_WITHHELD, // present if the recipe is not to be embedded
    RECIPE_PARTIAL,  // the frames that a film of an unfinished job holds
    RECIPE_CHUNK,    // in a job's manifest: the frames in a chunk
} RecipeKey;

enum { RECIPE_SIZE_MAX = 256 << 20, RECIPE_ITEMS_MAX = 10000 };

typedef struct {
    RecipeKey key;
    char *value;
} RecipeItem;

// Start from {0}; add freely; recipe_seal() and recipe_write() report a lack of memory.
typedef struct {
    RecipeItem *items;
    size_t count, capacity;
    bool failed;
} Recipe;

void recipe_release(Recipe *recipe);

// A NULL value adds nothing.
void recipe_add(Recipe *recipe, RecipeKey key, const char *value);
void recipe_printf(Recipe *recipe, RecipeKey key, const char *format, ...) PRINTF_LIKE(3);
void recipe_remove(Recipe *recipe, RecipeKey key);

// Adds each NAME=VALUE. Those that could affect each other keep their order; the rest are sorted.
void recipe_add_overrides(Recipe *recipe, const char *const *overrides, int count);

// The value of the item, from 0, among those with this key; or NULL.
const char *recipe_value(const Recipe *recipe, RecipeKey key, int index);

// That of the checksum with this index; never NULL.
const char *recipe_external_name(const Recipe *recipe, int index);

// The output version that it names; 0 if it names none.
int recipe_renderer(const Recipe *recipe);

// The word that stands for a key in the text; for an option, its name on the command line.
const char *recipe_key_name(RecipeKey key);

// Adds the fingerprint.
bool recipe_seal(Recipe *recipe, Error *error);

typedef struct {
    char text[65];
} Fingerprint;

// What the frames of one sequence have in common: the fingerprint of all but the frame's number.
Fingerprint recipe_series(const Recipe *recipe);

// Whether both have the same fingerprint.
bool recipe_same(const Recipe *a, const Recipe *b);

// Adds to the message what `now` has changed since `before`.
void recipe_explain(const Recipe *before, const Recipe *now, Error *error);

bool recipe_write(const Recipe *recipe, Buffer *text, Error *error);

// `name` is for messages. Release the recipe whether or not this succeeds.
bool recipe_parse(const char *text, const char *name, Recipe *recipe, Error *error);

// Reads the recipe of a film or picture. A file without one is bad input.
bool recipe_read(const char *path, Recipe *recipe, Error *error);

#endif
