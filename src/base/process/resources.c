#include "base/process/resources.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process/cgroup.h"

// With more threads than its share of the cores, a worker can use those that others leave idle.
enum { THREADS_PER_CORE = 2 };

static const char MESA_THREADS[] = "LP_NUM_THREADS";

// All zero until resources_init().
static struct {
    int cores, share;
    bool sets_mesa; // the user has not chosen Mesa's threads
} own;

static int allowed_cores(void) {
    cpu_set_t allowed;
    const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (int)count : 1;
}

// Runs that are each confined to a few cores should not pick the same ones. So each locks the
// folders of its cores in /sys, until it ends.
static bool claim_core(int core) {
    const Path path = path_format("/sys/devices/system/cpu/cpu%d", core);
    const int folder = open(path.text, O_RDONLY | O_CLOEXEC);
    if (folder < 0)
        return false;
    const bool claimed = flock(folder, LOCK_EX | LOCK_NB) == 0;
    if (!claimed)
        close(folder);
    return claimed;
}

// An encoder's threads decide its output, so their number cannot be cut: only where they run.
static bool confine(int limit, Error *error) {
    cpu_set_t allowed, chosen;
    CPU_ZERO(&chosen);
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return error_failed(error, "--cores: cannot list the cores: %s", strerror(errno));
    for (int core = CPU_SETSIZE - 1; core >= 0 && CPU_COUNT(&chosen) < limit; core--)
        if (CPU_ISSET(core, &allowed) && claim_core(core))
            CPU_SET(core, &chosen);
    // The rest must be shared. The kernel has put this process on a core with little to do.
    const int here = sched_getcpu();
    for (int i = 0; i < CPU_SETSIZE && CPU_COUNT(&chosen) < limit; i++) {
        const int core = (i + (here > 0 ? here : 0)) % CPU_SETSIZE;
        if (CPU_ISSET(core, &allowed))
            CPU_SET(core, &chosen);
    }
    return sched_setaffinity(0, sizeof chosen, &chosen) == 0 ||
           error_failed(error, "--cores: cannot keep to %d: %s", limit, strerror(errno));
}

// llvmpipe knows nothing of quotas or of other workers. With 0 it draws on the calling thread.
static bool tell_mesa(Error *error) {
    char text[16];
    snprintf(text, sizeof text, "%d", resources_threads() > 1 ? resources_threads() : 0);
    return !own.sets_mesa || setenv(MESA_THREADS, text, 1) == 0 ||
           error_failed(error, "cannot set %s: %s", MESA_THREADS, strerror(errno));
}

bool resources_init(int limit, Error *error) {
    if (limit > 0 && limit < allowed_cores() && !confine(limit, error))
        return false;
    own.cores = own.share = (int)fmin(allowed_cores(), fmax(1, ceil(cgroup_limits("").cores)));
    own.sets_mesa = getenv(MESA_THREADS) == NULL;
    return tell_mesa(error);
}

bool resources_share(int count, Error *error) {
    own.share = (resources_cores() + count - 1) / count;
    return tell_mesa(error);
}

int resources_cores(void) {
    return own.share > 0 ? own.share : allowed_cores();
}

int resources_threads(void) {
    const int all = own.cores > 0 ? own.cores : allowed_cores();
    return THREADS_PER_CORE * resources_cores() < all ? THREADS_PER_CORE * resources_cores() : all;
}

// The bytes that a file in /proc gives in kB after `key`; or else the fallback.
static double proc_bytes(const char *path, const char *key, double fallback) {
    double bytes = fallback;
    FILE *file = fopen(path, "re");
    for (char line[128]; file && fgets(line, sizeof line, file);)
        if (strncmp(line, key, strlen(key)) == 0)
            bytes = 1024 * strtod(line + strlen(key), NULL);
    if (file)
        (void)fclose(file);
    return bytes;
}

double resources_memory(void) {
    const double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(proc_bytes("/proc/meminfo", "MemAvailable:", installed), cgroup_limits("").memory);
}

double resources_mapped_files(void) {
    return proc_bytes("/proc/self/status", "RssFile:", 0);
}
