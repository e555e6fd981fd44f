/* How many threads run, and where. */
#ifndef KT_BASE_THREADS_H
#define KT_BASE_THREADS_H

#include "base/context.h"

#include <hwloc.h>

void kt_threads_choose(kt_context *ctx);
void kt_threads_bind(kt_context *ctx);
void kt_threads_release(kt_context *ctx);

/* Gives each thread its CPUs, in `places`, and returns true if the threads fill the cores or the
 * hardware threads of `allowed`. Otherwise other jobs may be using the rest, and since no job
 * knows which cores the others chose, the choice is best left to the scheduler. */
bool kt_threads_plan(hwloc_topology_t machine, hwloc_const_cpuset_t allowed, int threads,
                     hwloc_cpuset_t *places);

#endif
