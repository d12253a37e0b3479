// Preloaded, it makes every file system one without locks. With LOCKS_ARE_LOCAL set, each lock
// succeeds instead, as on a mount whose locks other machines do not see.
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
int fcntl(int file, int command, ...) {
    if (command == F_OFD_SETLK || command == F_OFD_GETLK) {
        errno = ENOLCK;
        return getenv("LOCKS_ARE_LOCAL") ? 0 : -1;
    }
    va_list arguments;
    va_start(arguments, command);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    int (*real)(int, int, ...);
    *(void **)&real = dlsym(RTLD_NEXT, "fcntl");
    return real(file, command, argument);
}
