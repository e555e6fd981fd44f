/* kt-screen-mpi: kt-screen, with the perturbations divided among MPI's ranks. */
#include "../cli/screen_command.h"
#include "../cli/session.h"
#include "launch.h"
#include "mpi/ranks.h"

static const char EXAMPLES[] =
    "  mpirun -n 4 kt-screen-mpi --directed --effects effects.tsv -o ranked.tsv signed.mtx\n"
    "Each rank reads the whole GRAPH, which may be in any format but must be a file.\n"
    "--threads and --memory count for each rank.\n";

int main(int argc, char **argv) {
    launch_begin(&argc, &argv);
    cli_screen_call call;
    cli_parse_screen("kt-screen-mpi", EXAMPLES, argc, argv, &call);

    kt_context *context = cli_start();
    kt_graph *graph = NULL;
    kt_status status = kt_ranks_join(context);
    if (status == KT_OK && call.options.sets_path)
        status = kt_ranks_require_file(context, call.options.sets_path);
    if (status == KT_OK)
        status = kt_ranks_read_whole_graph(context, call.graph, &call.read, &graph);
    if (status == KT_OK)
        status = cli_screen(context, graph, &call);
    kt_graph_free(graph);
    cli_screen_call_free(&call);
    return launch_end(context, status);
}
