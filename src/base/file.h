// Paths, and files that appear whole or not at all.
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include <limits.h>

#include "base/buffer.h"

typedef struct {
    char text[PATH_MAX];
} Path;

// A path too long to hold comes out empty, which every file operation refuses.
Path path_format(const char *format, ...) PRINTF_LIKE(1);

// The part after the last slash.
const char *path_base(const char *path);

// The end of the base name from its last dot; "" if it has none.
const char *path_extension(const char *path);

// The folder that holds `path`; "." if it names none.
Path path_folder(const char *path);

// Puts the home folder for a leading ~/, as a shell would.
Path path_expand_home(const char *path);

// Whether the two differ only by leading "./".
bool path_same(const char *a, const char *b);

// The name that writing to `path` should replace: itself, or the end of its symbolic links, which
// need not exist. Refuses a loop, and a link to anything but a file.
bool path_follow(const char *path, Path *target, Error *error);

// A hidden name in `folder` that no other process uses, on this machine or another.
Path path_temporary(const char *folder);

bool file_exists(const char *path);

// NFS remembers for up to a minute that a name was missing, though another machine has since made
// the file. This has it forget, for the names in one folder.
void file_refresh_folder(const char *folder);

// Removes the temporary files in a folder that nothing has written to for so many seconds; with 0,
// all of them.
void file_remove_temporaries(const char *folder, int idle_seconds);

// Makes the folder, with any that lead to it, and checks that files can be made there.
bool file_make_folder(const char *folder, Error *error);

// Fails where file_make_folder() would, but makes nothing.
bool file_check_folder(const char *folder, Error *error);

// Flushes `temporary` to disk and renames it, so that not even a power cut leaves half of `path`.
bool file_commit(const char *temporary, const char *path, Error *error);

// Writes a file in place, and does not wait for the disk: a crash may leave it short.
bool file_jot(const char *path, const Buffer *contents, Error *error);

// Writes a file under a temporary name, and commits it. A symbolic link is written through.
bool file_write(const char *path, const Buffer *contents, Error *error);

// Likewise, but succeeds and leaves it alone if there is a file already. Of processes that race to
// make it, one wins, on any file system with hard links.
bool file_write_once(const char *path, const Buffer *contents, Error *error);

// Appends the bytes of a regular file, or just its first `limit`.
bool file_read(const char *path, size_t limit, Buffer *contents, Error *error);

#endif
