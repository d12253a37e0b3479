// `escapement schema`: the JSON Schema of scenes.
#include "scene/schema.h"
#include "cli/command.h"

bool command_schema(const Options *options, Error *error) {
    (void)options;
    Buffer result = {0};
    schema_write(&result);
    return command_print(&result, error);
}
