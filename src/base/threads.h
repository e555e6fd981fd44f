/* How many threads run, and on which CPUs. */
#ifndef KT_BASE_THREADS_H
#define KT_BASE_THREADS_H

#include "base/context.h"

#include <hwloc.h>
#include <pthread.h>

/* Sets `ctx->threads` from the options, the affinity mask, the cgroup and the environment, and
 * plans where they run. A failure is recorded in the context; release the threads even then. */
void kt_threads_choose(kt_context *ctx);
/* Pins each thread to its CPUs, if that was planned. Each stage calls it. */
void kt_threads_bind(kt_context *ctx);
/* Starts an extra thread, which is not pinned. False, with no error, if none can be had. */
bool kt_start_helper(const kt_context *ctx, pthread_t *thread, void *(*run)(void *),
                     void *argument);
/* Gives the threads back all the CPUs that they had, and frees the plan. */
void kt_threads_release(kt_context *ctx);

/* If there are just as many threads as `allowed` has cores, or hardware threads, this gives each
 * its own in `places` and returns true. Otherwise other jobs may be using the rest, and since no
 * job knows which cores the others chose, the choice is best left to the scheduler. */
bool kt_threads_plan(hwloc_topology_t machine, hwloc_const_cpuset_t allowed, int threads,
                     hwloc_cpuset_t *places);

#endif
