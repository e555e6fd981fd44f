/* Runs the library's calls on all of MPI's ranks at once. This is all that the MPI commands see of
 * src/mpi/. Every rank makes the same calls, in this order. */
#ifndef KT_MPI_RANKS_H
#define KT_MPI_RANKS_H

#include <kt/graph.h>

/* Starts MPI, and returns whether this rank leads. Only the leader should print. */
bool kt_ranks_start(int *argc, char ***argv);

/* After this, kt_run, kt_corr_pairs, kt_corr_matrix and kt_screen must be called by every rank. The
 * context must not bind threads. Ranks that share CPUs or memory divide them. */
kt_status kt_ranks_join(kt_context *context);

/* Refuses a pipe or standard input, which only one rank could read. */
kt_status kt_ranks_require_file(kt_context *context, const char *path);
/* As kt_graph_read, and each rank gets all of the graph, as kt_screen needs it. */
kt_status kt_ranks_read_whole_graph(kt_context *context, const char *path,
                                    const kt_read_options *options, kt_graph **graph);

/* Takes this rank's status, and returns that of the whole job, whose error every rank's context
 * then has. The caller ends MPI. */
kt_status kt_ranks_finish(kt_context *context, kt_status status);

#endif
