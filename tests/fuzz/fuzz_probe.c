// The readers of chunks and of finished files, on any bytes.
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz/fuzz.h"
#include "video/libav.h"
#include "video/probe.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error;
    const int file = memfd_create("input", MFD_CLOEXEC);
    if (!libav_init(&error) || file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    int frames;
    if (probe_frames(path, &frames, &error) && frames < 1)
        abort();
    Buffer comment = {0};
    probe_comment(path, &comment, &error);
    buffer_release(&comment);
    close(file);
    return 0;
}
