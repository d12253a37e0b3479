#include "video/codecs/x265_pool.h"

#include <dlfcn.h>

#include "base/file.h"

// Built with libnuma, x265 finds no cores where that cannot list them: in some containers, or in a
// chroot with no /sys.
static bool would_have_no_pool(void) {
    int (*available)(void);
    *(void **)&available = dlsym(RTLD_NEXT, "numa_available");
    return available && (available() < 0 || !file_exists("/sys/devices/system/node"));
}

// x265 starts a worker for each core of the machine, whatever `threads` says, and its look-ahead
// works one way with under 4, another with up to 12, and a third with more.
const char *x265_pool_entry(bool keep_header) {
    return keep_header && would_have_no_pool() ? "pools=none:" : "pools=8:";
}

// These take the place of libnuma's functions, which x265 calls and has no option to leave alone.
int numa_run_on_node_mask(void *nodes);
int numa_available(void);
void numa_error(const char *where);
void numa_warn(int number, const char *format, ...);

// Each worker would spread over every core, whatever affinity the process has.
int numa_run_on_node_mask(void *nodes) {
    (void)nodes;
    return 0;
}

// Where NUMA is refused, as in a container, each worker would complain on standard error.
int numa_available(void) {
    return 0;
}

void numa_error(const char *where) {
    (void)where;
}

void numa_warn(int number, const char *format, ...) {
    (void)number;
    (void)format;
}
