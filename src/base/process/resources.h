// The cores and memory that this process may use. Only while no other thread runs may they be set.
#ifndef BASE_PROCESS_RESOURCES_H
#define BASE_PROCESS_RESOURCES_H

#include "base/error.h"

// Goes by affinity and cgroup quota. With a `limit` above 0, it also confines the process, and all
// its threads and children to come, to that many cores.
bool resources_init(int limit, Error *error);

// Leaves this process its share of the cores, as one of `count`.
bool resources_share(int count, Error *error);

int resources_cores(void);

// How many threads one piece of work should be split among.
int resources_threads(void);

// Bytes that can be had without swapping, within the cgroup's limit.
double resources_memory(void);

// Bytes of this process's memory that hold files, such as libraries, which other processes share.
double resources_mapped_files(void);

#endif
