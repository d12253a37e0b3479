#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { LINKS_MAX = 40 }; // as in Linux

Path path_format(const char *format, ...) {
    Path path;
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    if (length < 0 || length >= (int)sizeof path.text)
        path.text[0] = '\0';
    return path;
}

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
    const char *dot = strrchr(path_base(path), '.');
    return dot ? dot : path + strlen(path);
}

Path path_folder(const char *path) {
    const int length = (int)(path_base(path) - path);
    return length == 0 ? path_format(".") : path_format("%.*s", length > 1 ? length - 1 : 1, path);
}

static const char *without_dots(const char *path) {
    while (strncmp(path, "./", 2) == 0)
        path += 2;
    return path;
}

bool path_same(const char *a, const char *b) {
    return strcmp(without_dots(a), without_dots(b)) == 0;
}

bool path_follow(const char *path, Path *target, Error *error) {
    *target = path_format("%s", path);
    Path link;
    int links = 0;
    for (ssize_t length; (length = readlink(target->text, link.text, sizeof link.text - 1)) > 0;) {
        if (++links > LINKS_MAX)
            return error_input(error, "cannot write %s: %s", path, strerror(ELOOP));
        const int kept = link.text[0] == '/' ? 0 : (int)(path_base(target->text) - target->text);
        *target = path_format("%.*s%.*s", kept, target->text, (int)length, link.text);
    }
    if (links == 0)
        return true;
    // Asked by its own name, so that the kernel can refuse a link that it would not follow.
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT || error_failed(error, "cannot write %s: %s", path, strerror(errno));
    return S_ISREG(status.st_mode) ||
           error_input(error, "cannot write %s: it is a link to %s, which is not a file", path,
                       target->text);
}

Path path_expand_home(const char *path) {
    const char *home = getenv("HOME");
    return home && strncmp(path, "~/", 2) == 0 ? path_format("%s%s", home, path + 1)
                                               : path_format("%s", path);
}

Path path_temporary(const char *folder) {
    unsigned long long tag = 0;
    if (getrandom(&tag, sizeof tag, 0) != (ssize_t)sizeof tag)
        tag = (unsigned long long)gethostid();
    return path_format("%s/.escapement-%d-%llx.tmp", folder, (int)getpid(), tag);
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

// Opening a folder makes the client ask the server whether it has changed.
static bool open_folder(const char *folder) {
    const int file = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file >= 0)
        close(file);
    return file >= 0;
}

void file_refresh_folder(const char *folder) {
    const Path parent = path_folder(folder);
    if (open_folder(folder) || strcmp(parent.text, folder) == 0)
        return;
    file_refresh_folder(parent.text);
    open_folder(folder);
}

void file_remove_temporaries(const char *folder, int idle_seconds) {
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        struct stat status;
        if (strcmp(path_extension(entry->d_name), ".tmp") == 0 &&
            (idle_seconds == 0 || (fstatat(dirfd(listing), entry->d_name, &status, 0) == 0 &&
                                   difftime(time(NULL), status.st_mtime) > idle_seconds)))
            unlinkat(dirfd(listing), entry->d_name, 0);
    }
    closedir(listing);
}

bool file_make_folder(const char *folder, Error *error) {
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        const int cause = errno;
        const Path parent = path_folder(folder);
        if (cause == ENOENT && strcmp(parent.text, folder) != 0 &&
            !file_make_folder(parent.text, error))
            return false;
        if (mkdir(folder, 0777) != 0 && errno != EEXIST)
            return error_failed(error, "cannot make the folder %s: %s", folder, strerror(errno));
    }
    const Path inside = path_format("%s/.", folder);
    return access(inside.text, W_OK | X_OK) == 0 ||
           error_failed(error, "cannot write in the folder %s: %s", folder, strerror(errno));
}

bool file_check_folder(const char *folder, Error *error) {
    const Path inside = path_format("%s/.", folder), parent = path_folder(folder);
    if (access(inside.text, W_OK | X_OK) == 0)
        return true;
    if (errno == ENOENT && strcmp(parent.text, folder) != 0)
        return file_check_folder(parent.text, error);
    return error_failed(error, "cannot write in the folder %s: %s", folder, strerror(errno));
}

// Some file systems cannot flush a folder, and say so with EINVAL.
static bool flush(const char *path, int flags) {
    const int file = open(path, flags | O_CLOEXEC);
    if (file < 0)
        return errno == EACCES;
    const int cause = fsync(file) == 0 || errno == EINVAL ? 0 : errno;
    close(file);
    errno = cause;
    return cause == 0;
}

bool file_commit(const char *temporary, const char *path, Error *error) {
    const Path folder = path_folder(path);
    if (flush(temporary, O_WRONLY) && rename(temporary, path) == 0 &&
        flush(folder.text, O_RDONLY | O_DIRECTORY))
        return true;
    return error_failed(error, "cannot write %s: %s", path, strerror(errno));
}

static bool write_all(const char *path, const Buffer *contents) {
    FILE *file = fopen(path, "wbe");
    if (!file)
        return false;
    const size_t written = fwrite(buffer_text(contents), 1, contents->length, file);
    return fclose(file) == 0 && written == contents->length;
}

bool file_jot(const char *path, const Buffer *contents, Error *error) {
    return buffer_check(contents, error) &&
           (write_all(path, contents) ||
            error_failed(error, "cannot write %s: %s", path, strerror(errno)));
}

static bool commit_once(const char *temporary, const char *path, Error *error) {
    const Path folder = path_folder(path);
    const bool settled =
        flush(temporary, O_WRONLY) && (link(temporary, path) == 0 || errno == EEXIST);
    file_refresh_folder(folder.text);
    if (!settled && !file_exists(path))
        return file_commit(temporary, path, error);
    unlink(temporary);
    return flush(folder.text, O_RDONLY | O_DIRECTORY) ||
           error_failed(error, "cannot write %s: %s", path, strerror(errno));
}

static bool write_whole(const char *path, const Buffer *contents, bool once, Error *error) {
    if (!buffer_check(contents, error))
        return false;
    const Path folder = path_folder(path), temporary = path_temporary(folder.text);
    const bool ok = write_all(temporary.text, contents)
                        ? (once ? commit_once : file_commit)(temporary.text, path, error)
                        : error_failed(error, "cannot write %s: %s", path, strerror(errno));
    if (!ok)
        unlink(temporary.text);
    return ok;
}

bool file_write(const char *path, const Buffer *contents, Error *error) {
    Path target;
    return path_follow(path, &target, error) && write_whole(target.text, contents, false, error);
}

bool file_write_once(const char *path, const Buffer *contents, Error *error) {
    return write_whole(path, contents, true, error);
}

bool file_read(const char *path, size_t limit, Buffer *contents, Error *error) {
    // Opened without blocking, a named pipe reads as empty instead of hanging.
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    ssize_t got = file < 0 ? -1 : 1;
    while (got > 0 && limit > 0) {
        char block[16384];
        got = read(file, block, limit < sizeof block ? limit : sizeof block);
        if (got > 0) {
            buffer_append(contents, block, (size_t)got);
            limit -= (size_t)got;
        }
    }
    const bool ok = got >= 0 || error_failed(error, "cannot read %s: %s", path, strerror(errno));
    if (file >= 0)
        close(file);
    return ok && buffer_check(contents, error);
}
