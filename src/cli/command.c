#include "cli/command.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool command_print(const Buffer *result, Error *error) {
    if (!buffer_check(result, error))
        return false;
    if (fwrite(buffer_text(result), 1, result->length, stdout) != result->length ||
        fflush(stdout) != 0)
        return error_failed(error, "cannot write to standard output: %s", strerror(errno));
    return true;
}

Order command_order(const Options *options, const char *path, bool single) {
    Order order = {.source = options->source,
                   .quality = options->quality,
                   .method = options->method,
                   .format = options->format,
                   .frames = single ? (Range){options->frame, options->frame} : options->frames,
                   .single = single};
    order.format.path = path;
    return order;
}

Studio command_studio(const Options *options) {
    return (Studio){.device = options->device, .report = {.style = options->progress}};
}
