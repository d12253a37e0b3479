#include <libavcodec/avcodec.h>
#include <libavfilter/avfilter.h>
#include <libavformat/avformat.h>
#include <libswscale/swscale.h>
#include <string.h>

#include "base/stop.h"
#include "cli/table.h"

static void append_library(Buffer *text, const char *name, unsigned version) {
    buffer_printf(text, "  %-12s%u.%u.%u\n", name, AV_VERSION_MAJOR(version),
                  AV_VERSION_MINOR(version), AV_VERSION_MICRO(version));
}

static bool print_version(Error *error) {
    Buffer text = {0};
    buffer_printf(&text, "escapement %s\nFFmpeg %s\n", ESCAPEMENT_VERSION, av_version_info());
    append_library(&text, "libavcodec", avcodec_version());
    append_library(&text, "libavformat", avformat_version());
    append_library(&text, "libavfilter", avfilter_version());
    append_library(&text, "libavutil", avutil_version());
    append_library(&text, "libswscale", swscale_version());
    const bool ok = command_print(&text, error);
    buffer_release(&text);
    return ok;
}

static bool run(char *const *arguments, Options *options, Error *error) {
    const char *name = arguments[0];
    if (!name)
        return error_input(error,
                           "usage: escapement COMMAND [OPTIONS], as in: %s\n"
                           "`escapement help` lists the commands",
                           COMMANDS[0].example);
    if (strcmp(name, "--version") == 0)
        return print_version(error);
    const bool asks_help = strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0;
    const Command *command = table_command(asks_help ? "help" : name, error);
    if (!command || !options_parse(command, arguments + 1, options, error))
        return false;
    if (options->help)
        return command_help(&(Options){.operand = command->name}, error);
    return command->run(options, error);
}

int main(int count, char **arguments) {
    Error error = {.status = STATUS_FAILED};
    Options options = {0};
    if (stop_install(&error) && run(arguments + (count > 0), &options, &error))
        return STATUS_OK;
    // Whatever a signal made fail, the signal is the cause.
    if (error.status < STATUS_SIGNAL)
        stop_check(&error);
    report_error(&(Report){.style = options.progress}, &error);
    return error.status;
}
