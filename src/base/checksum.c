#include "base/checksum.h"

#include <errno.h>
#include <fcntl.h>
#include <libavutil/hash.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/cancel.h"

static bool check_size(int file, const char *path, long long limit, Error *error) {
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0)
        return error_input(error, "cannot read %s: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return error_input(error, "cannot read %s: it is not a regular file", path);
    return status.st_size <= limit ||
           error_input(error, "%s has %lld bytes, and the limit is %lld MiB", path,
                       (long long)status.st_size, limit >> 20);
}

static bool digest(int file, const char *path, FILE *copy, Checksum *sum, Error *error) {
    struct AVHashContext *hash = NULL;
    if (av_hash_alloc(&hash, "SHA256") < 0)
        return error_failed(error, "out of memory");
    av_hash_init(hash);
    uint8_t block[1 << 16];
    ssize_t got = 0;
    bool ok = true;
    while ((ok = cancel_check(error)) && (got = read(file, block, sizeof block)) > 0) {
        av_hash_update(hash, block, (size_t)got);
        if (copy && fwrite(block, 1, (size_t)got, copy) != (size_t)got)
            break;
    }
    ok = ok && (got >= 0 || error_input(error, "cannot read %s: %s", path, strerror(errno)));
    av_hash_final_hex(hash, (uint8_t *)sum->text, sizeof sum->text);
    av_hash_freep(&hash);
    return ok;
}

bool checksum_file(const char *path, long long limit, const char *copy, Checksum *sum,
                   Error *error) {
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    bool ok = check_size(file, path, limit, error);
    FILE *out = ok && copy ? fopen(copy, "wbe") : NULL;
    ok = ok &&
         (!copy || out || error_failed(error, "cannot write %s: %s", copy, strerror(errno))) &&
         digest(file, path, out, sum, error);
    if (out) {
        const bool was_written = !ferror(out);
        if ((fclose(out) != 0 || !was_written) && ok)
            ok = error_failed(error, "cannot copy %s to %s: %s", path, copy, strerror(errno));
    }
    if (file >= 0)
        close(file);
    return ok;
}
