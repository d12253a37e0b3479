#include "base/signals.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

// A slow encoder, a stalled pipe or a hung driver polls nothing. Everything on disk survives a
// crash, so after this long the process simply ends.
enum { GRACE_SECONDS = 2 };

static atomic_int arrived;

#define FAREWELL "stopped. Finished work is kept. Run the same command to resume."
#define FAREWELL_JSON(status)                                                                      \
    "{\"event\": \"error\", \"message\": \"" FAREWELL "\", \"status\": " #status "}\n"

static void leave(const char *farewell) {
    struct pollfd log = {.fd = STDERR_FILENO, .events = POLLOUT};
    const bool said =
        *farewell && poll(&log, 1, 0) == 1 && write(log.fd, farewell, strlen(farewell)) > 0;
    (void)said;
    const int cause = atomic_load(&arrived);
    _exit(STATUS_SIGNAL + (cause ? cause : SIGALRM));
}

static void on_overdue(int number) {
    (void)number;
    leave(FAREWELL "\n");
}

static void on_overdue_silent(int number) {
    (void)number;
    leave("");
}

static void on_overdue_json(int number) {
    (void)number;
    const int cause = atomic_load(&arrived);
    leave(cause == SIGHUP   ? FAREWELL_JSON(129)
          : cause == SIGINT ? FAREWELL_JSON(130)
                            : FAREWELL_JSON(143));
}

static void on_stop(int number) {
    int none = 0;
    if (atomic_compare_exchange_strong(&arrived, &none, number))
        alarm(GRACE_SECONDS);
}

static bool handle(int number, void (*handler)(int)) {
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    return sigaction(number, &action, NULL) == 0;
}

bool signals_install(bool json, Error *error) {
    // Under nohup, a hang-up must stay ignored. Were SIGCHLD, a worker's status would be lost.
    struct sigaction hangup;
    if (handle(SIGALRM, json ? on_overdue_json : on_overdue) &&
        sigaction(SIGHUP, NULL, &hangup) == 0 &&
        (hangup.sa_handler == SIG_IGN || handle(SIGHUP, on_stop)) && handle(SIGINT, on_stop) &&
        handle(SIGTERM, on_stop) && handle(SIGPIPE, SIG_IGN) && handle(SIGXFSZ, SIG_IGN) &&
        handle(SIGCHLD, SIG_DFL))
        return true;
    return error_failed(error, "cannot catch signals: %s", strerror(errno));
}

bool signals_silence(void) {
    return handle(SIGALRM, on_overdue_silent);
}

int signals_arrived(void) {
    return atomic_load(&arrived);
}
