#include "job/resume/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/file.h"

// Each lock is on one byte of the file. The gate is held while the folder is set up. Shards share
// the job's byte, and each has one of its own.
enum { BYTE_GATE, BYTE_JOB, BYTE_SHARDS };

// A process that was killed a moment ago may still be leaving; a thousand shards may be queueing.
enum { PAUSE_MS = 20, BUSY_PATIENCE_MS = 2000, GATE_PATIENCE_MS = 120000 };

typedef enum { CLAIM_TAKEN, CLAIM_BUSY, CLAIM_LATER, CLAIM_FAILED } LockAttempt;

static Path lock_path(const char *folder) {
    return path_format("%s/lock", folder);
}

static bool try_lock(const JobLock *lock, off_t byte, short type) {
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    return fcntl(lock->file, F_OFD_SETLK, &range) == 0;
}

// False only if another process is in the way.
static bool set_lock(const JobLock *lock, off_t byte, short type) {
    return try_lock(lock, byte, type) || (errno != EAGAIN && errno != EACCES);
}

// A process that finishes the job removes the file, perhaps after this one has opened it.
static bool is_current(const JobLock *lock, const char *path) {
    struct stat opened, named;
    return fstat(lock->file, &opened) == 0 && stat(path, &named) == 0 &&
           opened.st_ino == named.st_ino;
}

static LockAttempt claim(JobLock *lock, const char *folder) {
    const Path path = lock_path(folder);
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return CLAIM_FAILED;
    file_refresh_folder(folder);
    lock->file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    lock->open = lock->file >= 0;
    if (!lock->open)
        return errno == ENOENT || errno == ESTALE ? CLAIM_BUSY : CLAIM_FAILED;
    if (!set_lock(lock, BYTE_GATE, F_WRLCK))
        return CLAIM_LATER;
    lock->shared = !set_lock(lock, BYTE_JOB, F_WRLCK);
    lock->alone = lock->shard_count == 0 && try_lock(lock, BYTE_JOB, F_WRLCK);
    const off_t count = lock->shard_count,
                own = BYTE_SHARDS + count * (count - 1) / 2 + lock->shard;
    if (lock->shared && (count == 0 || !set_lock(lock, BYTE_JOB, F_RDLCK)))
        return CLAIM_BUSY;
    if (!set_lock(lock, own, F_WRLCK))
        return CLAIM_BUSY;
    return is_current(lock, path.text) ? CLAIM_TAKEN : CLAIM_LATER;
}

bool lock_take(JobLock *lock, const char *folder, int shard, int shard_count, Error *error) {
    lock->shard = shard;
    lock->shard_count = shard_count;
    for (int waited = 0, busy = 0; waited < GATE_PATIENCE_MS && busy < BUSY_PATIENCE_MS;
         waited += PAUSE_MS) {
        const LockAttempt result = claim(lock, folder);
        if (result == CLAIM_TAKEN)
            return true;
        if (result == CLAIM_FAILED)
            return error_failed(error, "cannot write in the folder %s: %s", folder,
                                strerror(errno));
        lock_release(lock);
        if (!cancel_check(error))
            return false;
        busy += result == CLAIM_BUSY ? PAUSE_MS : 0;
        usleep(PAUSE_MS * 1000);
    }
    return error_failed(error,
                        "%s: another process is working on this job. Wait for it or stop it; to "
                        "share the work, give each process its own --shard",
                        folder);
}

bool lock_take_if_idle(JobLock *lock, const char *folder) {
    Error ignored;
    return file_exists(folder) && !lock_is_held(folder) && lock_take(lock, folder, 0, 0, &ignored);
}

void lock_open_gate(const JobLock *lock) {
    if (lock->shard_count > 0)
        set_lock(lock, BYTE_JOB, F_RDLCK);
    set_lock(lock, BYTE_GATE, F_UNLCK);
}

void lock_remove(JobLock *lock, const char *folder) {
    const Path path = lock_path(folder);
    unlink(path.text);
    // NFS keeps a removed file in its folder for as long as it is open.
    lock_release(lock);
    rmdir(folder);
}

void lock_release(JobLock *lock) {
    if (lock->open)
        close(lock->file);
    lock->open = false;
}

bool lock_is_held(const char *folder) {
    const Path path = lock_path(folder);
    const int file = open(path.text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = BYTE_JOB, .l_len = 1};
    const bool held = fcntl(file, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
    close(file);
    return held;
}
