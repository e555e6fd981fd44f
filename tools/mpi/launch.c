#include "launch.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

/* A launcher kills all ranks once one exits with an error, so none may leave before the leader has
 * had its say. That holds for --help and a wrong call too, which end in exit(). */
static void leave_together(void) {
    fflush(NULL);
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
}

bool launch_begin(int *argc, char ***argv) {
    bool leads = kt_ranks_start(argc, argv);
    atexit(leave_together);
    cli_leave_threads_unbound();
    if (!leads && !(freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr)))
        MPI_Abort(MPI_COMM_WORLD, 1);
    return leads;
}

int launch_end(kt_context *context, kt_status status) {
    return cli_finish(context, kt_ranks_finish(context, status));
}
