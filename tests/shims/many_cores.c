// Preloaded, it tells every library that the machine has 32 cores. With NO_NUMA set, it also
// refuses NUMA, as a container may.
#include <dlfcn.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/sysinfo.h>
#include <unistd.h>

enum { CORES = 32 };

int numa_available(void);
unsigned numa_bitmask_weight(const void *mask);

int numa_available(void) {
    return getenv("NO_NUMA") ? -1 : 0;
}

unsigned numa_bitmask_weight(const void *mask) {
    (void)mask;
    return CORES;
}

int get_nprocs(void) {
    return CORES;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
long sysconf(int name) {
    if (name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF)
        return CORES;
    long (*real)(int);
    *(void **)&real = dlsym(RTLD_NEXT, "sysconf");
    return real(name);
}

int sched_getaffinity(pid_t process, size_t size, cpu_set_t *cores) {
    (void)process;
    CPU_ZERO_S(size, cores);
    for (int core = 0; core < CORES; core++)
        CPU_SET_S(core, size, cores);
    return 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
