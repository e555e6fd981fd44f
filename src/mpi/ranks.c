#include "mpi/ranks.h"

#include "base/messages.h"
#include "base/team.h"
#include "mpi/collective.h"
#include "mpi/team.h"
#include "read/bytes/file.h"

#include <omp.h>
#include <sched.h>

bool kt_ranks_start(int *argc, char ***argv) {
    int provided, rank;
    /* Funnelled: there are other threads, but only this one calls MPI. */
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank == 0;
}

static int ranks_in(MPI_Comm group) {
    int size;
    MPI_Comm_size(group, &size);
    return size;
}

static int first_cpu_of(const cpu_set_t *allowed) {
    size_t cpu = 0;
    while (cpu + 1 < CPU_SETSIZE && !CPU_ISSET(cpu, allowed))
        cpu++;
    return (int)cpu;
}

/* Launchers usually give two ranks the same CPUs or none in common, so the first one tells. */
static int count_ranks_on_same_cpus(MPI_Comm machine, const cpu_set_t *allowed) {
    MPI_Comm sharing;
    MPI_Comm_split(machine, first_cpu_of(allowed), 0, &sharing);
    int ranks = ranks_in(sharing);
    MPI_Comm_free(&sharing);
    return ranks;
}

/* Under OMP_PROC_BIND or OMP_PLACES the runtime has pinned this thread already, so its mask says
 * nothing of the rank's. The places still do. */
static bool find_allowed_cpus(cpu_set_t *allowed) {
    CPU_ZERO(allowed);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int cpus[CPU_SETSIZE], count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            return false;
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < count; i++)
            CPU_SET((size_t)cpus[i], allowed);
    }
    return CPU_COUNT(allowed) > 0 || !sched_getaffinity(0, sizeof *allowed, allowed);
}

static void divide_cpus(kt_context *ctx, MPI_Comm machine) {
    cpu_set_t allowed;
    bool known = find_allowed_cpus(&allowed);
    int cpus = known ? CPU_COUNT(&allowed) : ctx->threads;
    int ranks = count_ranks_on_same_cpus(machine, &allowed);
    int threads = cpus > ranks ? cpus / ranks : 1;
    if (threads >= ctx->threads)
        return;
    ctx->threads = threads;
    if (ctx->options.threads)
        kt_note(ctx, "%d ranks share %d CPUs: each runs %d thread%s", ranks, cpus, threads,
                kt_plural((size_t)threads));
}

static void divide_machine(kt_context *ctx) {
    MPI_Comm machine; /* the ranks that share this one's memory */
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    divide_cpus(ctx, machine);
    if (!ctx->options.memory) /* a limit that the user gives is for each rank already */
        ctx->memory_limit /= ranks_in(machine);
    MPI_Comm_free(&machine);
}

kt_status kt_ranks_join(kt_context *context) {
    kt_enter(context);
    kt_mpi_team_join(context);
    divide_machine(context); /* even after a failure, since all ranks must take part */
    return kt_leave(context);
}

kt_status kt_ranks_require_file(kt_context *context, const char *path) {
    kt_enter(context);
    if (!kt_can_be_read_again(path))
        kt_set_error(context, KT_ERROR_INPUT,
                     "%s: every rank must read it, so it must be a regular file",
                     kt_shown_path(path));
    return kt_leave(context);
}

kt_status kt_ranks_read_whole_graph(kt_context *context, const char *path,
                                    const kt_read_options *options, kt_graph **graph) {
    *graph = NULL;
    kt_status status = kt_ranks_require_file(context, path);
    if (status != KT_OK)
        return status;
    const kt_team *team = kt_set_team_aside(context);
    status = kt_graph_read(context, path, options, graph);
    context->team = team;
    return status;
}

kt_status kt_ranks_finish(kt_context *context, kt_status status) {
    context->status = status;
    kt_mpi_vote(context, status == KT_OK);
    kt_mpi_team_leave(context);
    return context->status;
}
