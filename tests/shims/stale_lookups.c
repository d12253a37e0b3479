// Preloaded, it acts as an NFS client that remembers the path in MISSED as missing, and so all
// below it, until the folder that holds it is opened.
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_bool forgotten;

static bool is_hidden(const char *path) {
    const char *missed = getenv("MISSED");
    if (!missed || forgotten || strncmp(path, missed, strlen(missed)) != 0)
        return false;
    errno = ENOENT;
    return true;
}

static bool is_its_folder(const char *path) {
    const char *missed = getenv("MISSED"), *slash = missed ? strrchr(missed, '/') : NULL;
    if (!slash)
        return strcmp(path, ".") == 0;
    return strlen(path) == (size_t)(slash - missed) && strncmp(path, missed, strlen(path)) == 0;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int access(const char *path, int mode) {
    return is_hidden(path) ? -1 : faccessat(AT_FDCWD, path, mode, 0);
}

int open(const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    const mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    if (is_its_folder(path))
        forgotten = true;
    return is_hidden(path) ? -1 : openat(AT_FDCWD, path, flags, mode);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
