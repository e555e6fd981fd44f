#include "base/threads.h"

#include "base/cgroup.h"
#include "base/messages.h"
#include "base/thread_limits.h"

#include <omp.h>
#include <stdlib.h>

enum {
    MOST_THREADS = 4096 /* more is taken for a mistake, even when oversubscribing */
};

struct kt_topology {
    hwloc_topology_t machine;
    hwloc_cpuset_t allowed; /* the CPUs that the calling thread had at first */
    hwloc_cpuset_t *places; /* by thread: the CPUs to pin it to */
    bool binds;             /* whether the places are used */
};

/* The first core, or other object of this type, after `previous` that has an allowed CPU. */
static hwloc_obj_t next_allowed(hwloc_topology_t machine, hwloc_const_cpuset_t allowed,
                                hwloc_obj_type_t type, hwloc_obj_t previous) {
    return hwloc_get_next_obj_covering_cpuset_by_type(machine, allowed, type, previous);
}

static int count_allowed(hwloc_topology_t machine, hwloc_const_cpuset_t allowed,
                         hwloc_obj_type_t type) {
    int count = 0;
    hwloc_obj_t object = next_allowed(machine, allowed, type, NULL);
    while (object) {
        count++;
        object = next_allowed(machine, allowed, type, object);
    }
    return count;
}

bool kt_threads_plan(hwloc_topology_t machine, hwloc_const_cpuset_t allowed, int threads,
                     hwloc_cpuset_t *places) {
    hwloc_obj_type_t unit = HWLOC_OBJ_CORE;
    if (count_allowed(machine, allowed, unit) != threads)
        unit = HWLOC_OBJ_PU; /* a hardware thread */
    if (count_allowed(machine, allowed, unit) != threads)
        return false;
    /* hwloc's order keeps neighbouring threads, and so neighbouring rows, on one socket. */
    hwloc_obj_t object = NULL;
    for (int thread = 0; thread < threads; thread++) {
        object = next_allowed(machine, allowed, unit, object);
        if (!object || hwloc_bitmap_and(places[thread], object->cpuset, allowed))
            return false;
    }
    return true;
}

/* hwloc's calls return 0 on success. */
static bool discover(kt_topology *topology) {
    topology->allowed = hwloc_bitmap_alloc();
    if (!topology->allowed || hwloc_topology_init(&topology->machine))
        return false;
    /* Caches are of no use here, and discovery must not move the caller's thread about. */
    hwloc_topology_set_cache_types_filter(topology->machine, HWLOC_TYPE_FILTER_KEEP_NONE);
    hwloc_topology_set_flags(topology->machine, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
    if (hwloc_topology_load(topology->machine))
        return false;
    if (hwloc_get_cpubind(topology->machine, topology->allowed, HWLOC_CPUBIND_THREAD))
        hwloc_bitmap_fill(topology->allowed);
    return !hwloc_bitmap_and(topology->allowed, topology->allowed,
                             hwloc_topology_get_allowed_cpuset(topology->machine));
}

/* A limit below 1 is none. */
static int lowered_by(int count, long limit) {
    return limit >= 1 && limit < count ? (int)limit : count;
}

static int lowered_by_variable(int count, const char *name) {
    const char *value = getenv(name);
    return value ? lowered_by(count, strtol(value, NULL, 10)) : count;
}

static bool plan_places(kt_topology *topology, int threads) {
    topology->places = calloc((size_t)threads, sizeof(hwloc_cpuset_t));
    if (!topology->places)
        return false;
    for (int thread = 0; thread < threads; thread++) {
        topology->places[thread] = hwloc_bitmap_alloc();
        if (!topology->places[thread])
            return false;
    }
    topology->binds =
        kt_threads_plan(topology->machine, topology->allowed, threads, topology->places);
    return true;
}

/* Under OMP_PROC_BIND or OMP_PLACES, the OpenMP runtime pins the threads itself. */
static bool runtime_binds(void) {
    return omp_get_proc_bind() != omp_proc_bind_false;
}

static int usable_cpus(const kt_topology *topology) {
    /* A runtime that binds has narrowed this thread's mask already, but knows the whole one. */
    int cpus = runtime_binds() ? omp_get_num_procs() : hwloc_bitmap_weight(topology->allowed);
    if (cpus < 1)
        cpus = 1;
    cpus = lowered_by(cpus, kt_cgroup_cpus(""));
    return lowered_by(cpus, omp_get_thread_limit());
}

static int thread_count(const kt_context_options *options, int cpus) {
    if (options->threads)
        return options->oversubscribe ? options->threads : lowered_by(options->threads, cpus);
    int threads = lowered_by_variable(cpus, "OMP_NUM_THREADS");
    return lowered_by_variable(threads, "SLURM_CPUS_PER_TASK");
}

void kt_threads_choose(kt_context *ctx) {
    int asked = ctx->options.threads;
    if (asked < 0 || (ctx->options.oversubscribe && asked > MOST_THREADS)) {
        kt_set_error(ctx, KT_ERROR_ARGUMENT, "%d is no number of threads", asked);
        return;
    }
    ctx->topology = calloc(1, sizeof *ctx->topology);
    if (!ctx->topology || !discover(ctx->topology)) {
        kt_set_error(ctx, ctx->topology ? KT_ERROR_LIBRARY : KT_ERROR_MEMORY, "hwloc failed");
        return;
    }
    int cpus = usable_cpus(ctx->topology);
    ctx->threads = thread_count(&ctx->options, cpus);
    if (ctx->threads < asked)
        kt_note(ctx, "%d threads were asked for, but this job may use %d CPU%s: running with %d",
                asked, cpus, kt_plural((size_t)cpus), ctx->threads);

    int possible = kt_threads_that_fit(ctx->threads);
    if (possible < ctx->threads)
        kt_note(ctx, "this job's limits on memory or processes leave room for %d of its %d threads",
                possible, ctx->threads);
    ctx->threads = possible;

    /* OMP_PROC_BIND=false is the user's choice too. */
    bool user_decides = runtime_binds() || getenv("OMP_PROC_BIND");
    if (!ctx->options.bind_threads || user_decides)
        return;
    if (!plan_places(ctx->topology, ctx->threads))
        kt_set_error(ctx, KT_ERROR_MEMORY, "out of memory for the threads' places");
}

static void bind_caller(const kt_topology *topology, hwloc_const_cpuset_t cpus) {
    hwloc_set_cpubind(topology->machine, cpus, HWLOC_CPUBIND_THREAD);
}

/* The helper inherits the caller's CPUs, which are widened for the moment. Binding it afterwards
 * would bind the caller in its place if it had already ended. */
bool kt_start_helper(const kt_context *ctx, pthread_t *thread, void *(*run)(void *),
                     void *argument) {
    const kt_topology *topology = ctx->topology;
    bool binds = topology && topology->binds;
    if (binds)
        bind_caller(topology, topology->allowed);
    bool started = !pthread_create(thread, NULL, run, argument);
    if (binds)
        bind_caller(topology, topology->places[0]);
    return started;
}

/* A forked child has none of its parent's other threads, and GCC's OpenMP would wait for them for
 * ever. So they are ended first. Parent and child each start new ones when they next need them. */
static void end_idle_threads(void) {
    omp_pause_resource_all(omp_pause_soft);
}

__attribute__((constructor)) static void watch_for_forks(void) {
    pthread_atfork(end_idle_threads, NULL, NULL);
}

/* When a parallel region has fewer threads than the last, OpenMP ends the spare ones. Those that
 * later replace them inherit the first thread's mask, and so crowd onto its core. Therefore every
 * parallel region in kt has all the threads or just one, and each stage binds them anew. */
static void bind_workers(const kt_context *ctx, bool pinned) {
    const kt_topology *topology = ctx->topology;
    if (!topology || !topology->binds)
        return;
#pragma omp parallel num_threads(ctx->threads)
    hwloc_set_cpubind(topology->machine,
                      pinned ? topology->places[omp_get_thread_num()] : topology->allowed,
                      HWLOC_CPUBIND_THREAD);
}

void kt_threads_bind(kt_context *ctx) {
    bind_workers(ctx, true);
}

void kt_threads_release(kt_context *ctx) {
    kt_topology *topology = ctx->topology;
    if (!topology)
        return;
    bind_workers(ctx, false);
    for (int thread = 0; topology->places && thread < ctx->threads; thread++)
        hwloc_bitmap_free(topology->places[thread]);
    free(topology->places);
    hwloc_bitmap_free(topology->allowed);
    if (topology->machine)
        hwloc_topology_destroy(topology->machine);
    free(topology);
}
