#include "job/checksum.h"

#include <fcntl.h>
#include <libavutil/mem.h>
#include <libavutil/murmur3.h>
#include <unistd.h>

// MurmurHash3 keeps up with a disk, and the enemy here is accident, not forgery.
bool checksum_append(const char *path, Buffer *text) {
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return false;
    struct AVMurMur3 *hash = av_murmur3_alloc();
    ssize_t got = -1;
    if (hash) {
        uint8_t block[65536], digest[16];
        av_murmur3_init(hash);
        while ((got = read(file, block, sizeof block)) > 0)
            av_murmur3_update(hash, block, (size_t)got);
        av_murmur3_final(hash, digest);
        for (size_t i = 0; i < sizeof digest; i++)
            buffer_printf(text, "%02x", digest[i]);
    }
    av_free(hash);
    close(file);
    return got == 0;
}
