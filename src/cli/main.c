#include <fcntl.h>
#include <malloc.h>
#include <string.h>
#include <strings.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/process/resources.h"
#include "base/signals.h"
#include "cli/table.h"
#include "video/libav.h"

static bool print_version(Error *error) {
    Buffer text = {0};
    buffer_printf(&text, "escapement %s\n", ESCAPEMENT_VERSION);
    libav_append_versions(&text);
    buffer_printf(&text, "\n");
    return command_print(&text, error);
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
    return resources_init(options->cores, error) && command->run(options, error);
}

// Each chunk has a new encoder, with hundreds of megabytes of its own. Handing those back to the
// kernel, only to fault them in again, would be most of what chunking costs.
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
    // x264 asks for huge pages, which in a reused heap fill the gaps between its frames too.
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}

// Were standard error closed, a chunk could be opened in its place and have messages written in it.
// These stand-ins are read-only, so that a write still fails.
static void fill_closed_streams(void) {
    int file;
    do
        file = open("/dev/null", O_RDONLY);
    while (file >= 0 && file <= STDERR_FILENO);
    if (file >= 0)
        close(file);
}

// Known before the options are read, so that even a fault in those is reported as JSON.
static bool asks_json_progress(char *const *arguments) {
    bool json = false;
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++) {
        if (strcmp(*arguments, "--progress") == 0 && arguments[1])
            json = strcasecmp(arguments[1], "json") == 0;
        else if (strncmp(*arguments, "--progress=", strlen("--progress=")) == 0)
            json = strcasecmp(*arguments, "--progress=json") == 0;
    }
    return json;
}

int main(int count, char **arguments) {
    fill_closed_streams();
    keep_freed_memory();
    Error error = {.status = STATUS_FAILED};
    Options options = {0};
    const bool json = asks_json_progress(arguments + (count > 0));
    if (libav_init(&error) && signals_install(json, &error) &&
        run(arguments + (count > 0), &options, &error))
        return STATUS_OK;
    // Whatever a signal made fail, the signal is the cause.
    if (error.status < STATUS_SIGNAL)
        cancel_check(&error);
    report_error(&(Report){.style = json ? PROGRESS_JSON : PROGRESS_PLAIN}, &error);
    return error.status;
}
