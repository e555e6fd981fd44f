/* How many threads run, and on which CPUs. */
#include "support.h"

#include "base/cgroup.h"
#include "base/threads.h"

#include <math.h>

SUITE(threads);

enum {
    MACHINE_CPUS = 16
};

/* 2 sockets of 4 cores of 2 hardware threads. */
static hwloc_topology_t synthetic_machine(void) {
    hwloc_topology_t machine;
    cr_assert_eq(hwloc_topology_init(&machine), 0);
    cr_assert_eq(hwloc_topology_set_synthetic(machine, "pack:2 numa:1 core:4 pu:2"), 0);
    cr_assert_eq(hwloc_topology_load(machine), 0);
    return machine;
}

/* Each thread's CPUs on that machine, with spaces between threads, or NULL if none are bound. */
static const char *plan_for(const char *allowed_list, int threads) {
    static char text[256];
    hwloc_topology_t machine = synthetic_machine();
    hwloc_cpuset_t allowed = hwloc_bitmap_alloc(), places[MACHINE_CPUS];
    hwloc_bitmap_list_sscanf(allowed, allowed_list);
    for (int thread = 0; thread < threads; thread++)
        places[thread] = hwloc_bitmap_alloc();
    bool binds = kt_threads_plan(machine, allowed, threads, places);
    size_t length = 0;
    for (int thread = 0; thread < threads; thread++) {
        if (thread > 0)
            text[length++] = ' ';
        length +=
            (size_t)hwloc_bitmap_list_snprintf(text + length, sizeof text - length, places[thread]);
        hwloc_bitmap_free(places[thread]);
    }
    hwloc_bitmap_free(allowed);
    hwloc_topology_destroy(machine);
    return binds ? text : NULL;
}

Test(threads, binding_fills_the_cpus_given_and_no_others) {
    cr_assert_str_eq(plan_for("0-15", 8), "0-1 2-3 4-5 6-7 8-9 10-11 12-13 14-15");
    cr_assert_str_eq(plan_for("0-15", 16), "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15");
    cr_assert_str_eq(plan_for("6-11", 3), "6-7 8-9 10-11");
    cr_assert_str_eq(plan_for("1,3,12-13", 3), "1 3 12-13");
    cr_assert_str_eq(plan_for("1,3,12-13", 4), "1 3 12 13");
}

Test(threads, a_job_on_part_of_a_shared_machine_is_not_bound) {
    cr_assert_null(plan_for("0-15", 4));
    cr_assert_null(plan_for("0-15", 12));
    cr_assert_null(plan_for("0-15", 1));
}

Test(threads, cgroup_v2_takes_the_tightest_ancestor) {
    write_text("proc/self/cgroup", "0::/slurm/job/step\n");
    cr_assert_eq(kt_cgroup_cpus("."), 0);
    cr_assert(isinf(kt_cgroup_memory(".")));
    write_text("sys/fs/cgroup/slurm/job/step/cpu.max", "max 100000\n");
    write_text("sys/fs/cgroup/slurm/job/cpu.max", "250000 100000\n");
    write_text("sys/fs/cgroup/slurm/cpu.max", "800000 100000\n");
    write_text("sys/fs/cgroup/slurm/job/step/memory.max", "max\n");
    write_text("sys/fs/cgroup/slurm/memory.max", "4000000000\n");
    cr_assert_eq(kt_cgroup_cpus("."), 3);
    cr_assert_eq(kt_cgroup_memory("."), 4e9);
}

Test(threads, cgroup_v1_in_a_container) {
    write_text("proc/self/cgroup",
               "5:cpuset:/docker/abc\n4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc\n");
    write_text("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    write_text("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    cr_assert_eq(kt_cgroup_cpus("."), 0);
    write_text("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    write_text("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000000\n");
    cr_assert_eq(kt_cgroup_cpus("."), 1);
    cr_assert_eq(kt_cgroup_memory("."), 1e6);
}
