// The limits that Linux's control groups put on this process, in version 1 or 2.
#ifndef BASE_PROCESS_CGROUP_H
#define BASE_PROCESS_CGROUP_H

// Each is the tightest of the group and those above it, or infinite.
typedef struct {
    double cores;
    double memory; // bytes
} CgroupLimits;

// `root` goes before /proc and /sys: "" for this machine's.
CgroupLimits cgroup_limits(const char *root);

#endif
