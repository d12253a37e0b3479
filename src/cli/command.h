// The commands, and the parsed command line that each receives.
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/buffer.h"
#include "job/render.h"

#define ESCAPEMENT_VERSION "0.1.0"

enum { OPTION_REPEATS_MAX = 256 };

// The values of an option that may be repeated.
typedef struct {
    const char *items[OPTION_REPEATS_MAX];
    int count;
} Words;

typedef struct {
    const char *operand; // SCENE, FILE or OUT; or NULL
    SceneSource source;  // the operand, with --entry, --set and --size
    Quality quality;
    const char *method, *device; // NULL for the default
    const char *output;
    int frame;
    bool json;

    bool has_frame, has_frames;
    Range frames;
    RenderParams render;
    FormatParams format; // just the codec's options
    ProgressStyle progress;
    const char *sheet, *index;
    bool dry_run, partial, man, bash, help;
    Words overrides, encoder_options, varied;
    char size[48]; // the override that --size stands for
} Options;

bool command_render(const Options *options, Error *error);
bool command_still(const Options *options, Error *error);
bool command_sweep(const Options *options, Error *error);
bool command_status(const Options *options, Error *error);
bool command_join(const Options *options, Error *error);
bool command_info(const Options *options, Error *error);
bool command_list(const Options *options, Error *error);
bool command_new(const Options *options, Error *error);
bool command_schema(const Options *options, Error *error);
bool command_devices(const Options *options, Error *error);
bool command_help(const Options *options, Error *error);

// Writes a command's result to standard output, checking the buffer and the write.
bool command_print(const Buffer *result, Error *error);

// What the options ask to be written at `path`.
Order command_order(const Options *options, const char *path, bool single);

// A studio with the options' device and style of progress.
Studio command_studio(const Options *options);

#endif
