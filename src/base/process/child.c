#include "base/process/child.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/signals.h"

enum { CANCEL_POLL_MS = 50 };

bool child_start(Child *child, ChildFunction *function, void *user, Error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return error_failed(error, "cannot connect a worker: %s; try fewer --jobs",
                            strerror(errno));
    const pid_t parent = getpid(), pid = fork();
    const int cause = errno;
    if (pid == 0) {
        close(ends[0]);
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent && signals_silence())
            function(user, (Channel){ends[1]});
        _exit(STATUS_FAILED);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return error_failed(error, "cannot start a worker: %s; try fewer --jobs", strerror(cause));
    }
    *child = (Child){.pid = pid, .channel = {ends[0]}};
    return true;
}

static void pass_on_cancellation(Child *child) {
    if (child->pid > 0 && !child->interrupted && cancel_requested())
        child->interrupted = kill(child->pid, signals_arrived() ? signals_arrived() : SIGTERM) == 0;
}

int child_await(Child *children, int count, Error *error) {
    struct pollfd *sockets = memory_alloc((size_t)count, sizeof *sockets, error);
    int found = -1;
    while (sockets && found < 0) {
        for (int i = 0; i < count; i++) {
            pass_on_cancellation(&children[i]);
            sockets[i] = (struct pollfd){
                .fd = children[i].pid > 0 ? children[i].channel.socket : -1, .events = POLLIN};
        }
        if (poll(sockets, (nfds_t)count, CANCEL_POLL_MS) < 0 && errno != EINTR) {
            error_set(error, STATUS_FAILED, NO_LOCATION, "cannot wait for a worker: %s",
                      strerror(errno));
            break;
        }
        for (int i = 0; i < count && found < 0; i++)
            found = sockets[i].revents ? i : -1;
    }
    free(sockets);
    return found;
}

// A child that is already dying keeps the status of its own death.
static int reap(Child *child) {
    int status = 0;
    if (child->pid > 0) {
        kill(child->pid, SIGKILL);
        while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
            continue;
        close(child->channel.socket);
    }
    *child = (Child){0};
    return status;
}

bool child_explain_loss(Child *child, Error *error) {
    const int status = reap(child);
    if (!cancel_check(error))
        return false;
    if (!WIFSIGNALED(status))
        return error_failed(error, "a worker ended early, with status %d", WEXITSTATUS(status));
    return error_failed(error, "a worker was ended by signal %d%s", WTERMSIG(status),
                        WTERMSIG(status) == SIGKILL ? "; if memory ran out, try fewer --jobs" : "");
}

void child_end(Child *child) {
    reap(child);
}
