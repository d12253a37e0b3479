// The commands, and the parsed command line that each receives.
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/buffer.h"
#include "job/render.h"

#define ESCAPEMENT_VERSION "0.3.0"

enum { OPTION_REPEATS_MAX = 256 };

// The values of an option that may be repeated.
typedef struct {
    const char *items[OPTION_REPEATS_MAX];
    int count;
} OptionValues;

typedef struct {
    const char *operand;   // SCENE, FILE or OUT; or NULL
    SceneSource source;    // the operand, with --entry, --set and --size
    RenderRequest request; // all but the source and the output's path
    WorkerRequest workers;
    int cores; // 0 for all
    const char *output;
    int frame, port;
    bool json;

    bool has_frame;
    ProgressStyle progress;
    const char *sheet, *index, *table;
    bool dry_run, begin, recorded, partial, no_open, man, bash, help;
    OptionValues overrides, encoder_options, varied;
    Path expanded[5]; // for the paths above that began with ~/
    char size[48];    // the override that --size stands for
} Options;

bool command_render(const Options *options, Error *error);
bool command_still(const Options *options, Error *error);
bool command_preview(const Options *options, Error *error);
bool command_sweep(const Options *options, Error *error);
bool command_status(const Options *options, Error *error);
bool command_join(const Options *options, Error *error);
bool command_info(const Options *options, Error *error);
bool command_list(const Options *options, Error *error);
bool command_new(const Options *options, Error *error);
bool command_schema(const Options *options, Error *error);
bool command_devices(const Options *options, Error *error);
bool command_help(const Options *options, Error *error);

// Writes a command's result to standard output, checking the buffer and the write, and releases it.
bool command_print(Buffer *result, Error *error);

// What the options ask to be written at `path`.
RenderRequest command_request(const Options *options, const char *path, bool single);

// Loads that request, shows its scene's notes, and hands the task to `work`.
typedef bool TaskCommand(RenderContext *context, const Task *task, const Options *options,
                         Error *error);
bool command_run_task(const Options *options, const char *path, bool single, TaskCommand *work,
                      Error *error);

// A context with the options' workers and style of progress.
RenderContext command_context(const Options *options);

#endif
