#include "base/process/cgroup.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"

// The number in that place on a file's first line. "max", -1 and a missing file all mean no limit.
static double read_limit(const char *folder, const char *name, int place) {
    const Path path = path_format("%s/%s", folder, name);
    FILE *file = fopen(path.text, "re");
    char line[64] = "";
    if (!file)
        return INFINITY;
    const char *word = fgets(line, sizeof line, file);
    (void)fclose(file);
    for (; word && place > 0; place--)
        word = strchr(word + 1, ' ');
    const double value = word ? strtod(word, NULL) : 0;
    return value > 0 ? value : INFINITY;
}

// Each version lacks the other's files. With no quota a ratio is infinite or NaN, and fmin() passes
// over both.
static void tighten(CgroupLimits *limits, const char *folder) {
    const double quotas[] = {read_limit(folder, "cpu.max", 0) / read_limit(folder, "cpu.max", 1),
                             read_limit(folder, "cpu.cfs_quota_us", 0) /
                                 read_limit(folder, "cpu.cfs_period_us", 0)};
    limits->cores = fmin(limits->cores, fmin(quotas[0], quotas[1]));
    static const char *const memories[] = {"memory.max", "memory.high", "memory.limit_in_bytes"};
    for (size_t i = 0; i < sizeof memories / sizeof *memories; i++)
        limits->memory = fmin(limits->memory, read_limit(folder, memories[i], 0));
}

// A line is NUMBER:CONTROLLERS:GROUP. In a container the group's folder may be the mount itself,
// which the walk reaches last.
static void read_group(CgroupLimits *limits, const char *root, char *line) {
    char *controllers = strchr(line, ':');
    char *group = controllers ? strchr(++controllers, ':') : NULL;
    if (!group)
        return;
    *group++ = '\0';
    group[strcspn(group, "\n")] = '\0';
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        const Path folder = path_format("%s/sys/fs/cgroup/%s%s", root, controllers, group);
        tighten(limits, folder.text);
    }
}

CgroupLimits cgroup_limits(const char *root) {
    CgroupLimits limits = {INFINITY, INFINITY};
    const Path path = path_format("%s/proc/self/cgroup", root);
    FILE *file = fopen(path.text, "re");
    if (!file)
        return limits;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);)
        read_group(&limits, root, line);
    (void)fclose(file);
    return limits;
}
