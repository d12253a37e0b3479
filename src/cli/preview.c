// `escapement preview`: serves the page, and opens a browser at it.
#include "preview/preview.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

// In a session of its own, so that Ctrl-C spares it, and with none of our streams. Returns an
// errno, or 0.
static int launch(char *const *words) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;
    pid_t child;
    sigfillset(&signals);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    int failure = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
    for (int stream = STDIN_FILENO; !failure && stream <= STDERR_FILENO; stream++)
        failure = posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    failure =
        failure ? failure : posix_spawnp(&child, *words, &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

// With no display, xdg-open would start a browser in the terminal.
static void open_browser(const char *address) {
    const char *named = variable("BROWSER");
    if (!named && !variable("DISPLAY") && !variable("WAYLAND_DISPLAY"))
        return;
    Path program =
        named ? path_format("%.*s", (int)strcspn(named, ":"), named) : path_format("xdg-open");
    Path argument = path_format("%s", address);
    const int failure = launch((char *const[]){program.text, argument.text, NULL});
    if (failure)
        report_note(&(Report){0}, "cannot run %s: %s; open the address yourself", program.text,
                    strerror(failure));
}

static bool announce(const char *address, const void *options, Error *error) {
    Buffer line = {0};
    buffer_printf(&line, "%s\n", address);
    if (!command_print(&line, error))
        return false;
    if (!((const Options *)options)->no_open)
        open_browser(address);
    return true;
}

// Those of `render` that the scene's source does not hold.
static Buffer shared_options(const Options *options) {
    const RenderRequest *request = &options->request;
    const WorkerRequest *workers = &options->workers;
    Buffer words = {0};
    if (request->quality != QUALITY_NORMAL)
        buffer_printf(&words, " --quality %s", task_quality_name((int)request->quality));
    if (request->method)
        buffer_printf(&words, " --method %s", request->method);
    if (request->renderer)
        buffer_printf(&words, " --renderer %d", request->renderer);
    if (workers->all_devices)
        buffer_printf(&words, " --device all");
    for (int i = 0; i < workers->device_count; i++)
        buffer_printf(&words, "%s%s", i ? "," : " --device ", workers->devices[i].text);
    if (options->cores)
        buffer_printf(&words, " --cores %d", options->cores);
    return words;
}

bool command_preview(const Options *options, Error *error) {
    const WorkerRequest *workers = &options->workers;
    Buffer words = shared_options(options);
    const PreviewParams params = {command_request(options, "frame.png", true),
                                  workers->device_count > 0 ? workers->devices->text : NULL,
                                  buffer_text(&words),
                                  options->port,
                                  announce,
                                  options};
    const bool ok = buffer_check(&words, error) && preview_run(&params, error);
    buffer_release(&words);
    return ok;
}
