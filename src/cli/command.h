// The commands, and the parsed command line that each receives.
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/buffer.h"
#include "field/field.h"
#include "scene/scene.h"

typedef struct {
    const char *operand; // SCENE, FILE or OUT; or NULL
    SceneSource source;  // the operand, with --entry, --set and --size
    Quality quality;
    const char *method, *device; // NULL for the default
    const char *output;
    int frame;
    bool json;
} Options;

bool command_info(const Options *options, Error *error);
bool command_list(const Options *options, Error *error);
bool command_new(const Options *options, Error *error);
bool command_schema(const Options *options, Error *error);

// Writes a command's result to standard output, checking the buffer and the write.
bool command_print(const Buffer *result, Error *error);

#endif
