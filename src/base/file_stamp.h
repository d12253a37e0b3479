// Tells, without reading a file, whether it has been written, replaced, made or removed.
#ifndef BASE_FILE_STAMP_H
#define BASE_FILE_STAMP_H

#include <stdbool.h>
#include <sys/stat.h>

// All 0 for a file that is missing.
typedef struct {
    ino_t inode;
    off_t size;
    struct timespec changed;
} FileStamp;

static inline FileStamp file_stamp(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? (FileStamp){status.st_ino, status.st_size, status.st_ctim}
                                    : (FileStamp){0};
}

static inline bool file_stamp_equal(FileStamp a, FileStamp b) {
    return a.inode == b.inode && a.size == b.size && a.changed.tv_sec == b.changed.tv_sec &&
           a.changed.tv_nsec == b.changed.tv_nsec;
}

#endif
