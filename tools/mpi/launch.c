#include "launch.h"

#include "../cli/options.h"
#include "../cli/session.h"
#include "../cli/ulimit.h"
#include "mpi/ranks.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

/* A launcher kills all ranks once one exits with an error, so none may leave before the leader has
 * printed its message. That holds for --help and a wrong call too, which end in exit(). */
static void leave_together(void) {
    fflush(NULL);
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
}

static void silence(FILE *stream) {
    if (!freopen("/dev/null", "w", stream))
        MPI_Abort(MPI_COMM_WORLD, CLI_FAILED_JOB);
}

bool launch_begin(int *argc, char ***argv) {
    cli_adapt_to_limits();
    bool leads = kt_ranks_start(argc, argv);
    atexit(leave_together);
    cli_leave_threads_unbound();
    if (!leads) {
        silence(stdout);
        silence(stderr);
    }
    return leads;
}

int launch_end(kt_context *context, kt_status status) {
    kt_status status_of_all = kt_ranks_finish(context, status);
    return cli_finish(context, status_of_all);
}
