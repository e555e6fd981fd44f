#include "../cli/corr_command.h"
#include "launch.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    launch_begin(&argc, &argv);
    cli_corr_call call;
    cli_parse_corr("kt-corr-mpi", "  mpirun -n 4 kt-corr-mpi --top 10 -o neighbors.tsv big.kt\n",
                   argc, argv, &call);
    kt_context *context = cli_start();
    kt_status status = kt_ranks_join(context);
    if (status == KT_OK)
        status = cli_correlate(context, &call);
    free(call.nodes.items);
    return launch_end(context, status);
}
