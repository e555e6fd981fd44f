/* The main job: from a graph to trajectories, δ, the tree and clusters. docs/method.md has the
 * method. */
#ifndef KT_RUN_H
#define KT_RUN_H

#include <kt/cluster.h>
#include <kt/graph.h>
#include <kt/result.h>

/* The matrix that is iterated. D is the diagonal of the sums of the weights' sizes. */
typedef enum {
    KT_ADJACENCY = 1,  /* A */
    KT_WALK = 2,       /* A D⁻¹ */
    KT_NORMALIZED = 4, /* D^-½ A D^-½ */
    KT_TRIANGLES = 8   /* A, with each weight times one more than the edge's triangles */
} kt_operator_kind;

/* Of the operator whose kind is 1 << index: its name, such as "walk", and its matrix in plain
 * ASCII, such as "A D^-1". Both are static, and NULL past the last. */
KT_API const char *kt_operator_name(size_t index);
KT_API const char *kt_operator_formula(size_t index);

/* Which walks are counted. An undirected graph has the same either way. */
typedef enum {
    KT_OUT,             /* those that leave a node: A */
    KT_IN,              /* those that reach it: Aᵀ */
    KT_BOTH,            /* the two trajectories side by side */
    KT_BOTH_IF_DIRECTED /* and KT_OUT on an undirected graph */
} kt_direction;

typedef struct {
    size_t size;
    /* Stop once the eigenvalue changes by less than this share of itself. Default 1e-8; 0 runs all
     * the steps. */
    double tolerance;
    uint64_t max_iterations; /* the most steps, 1 to 1000000; default 100 */
    kt_direction direction;  /* default KT_OUT */
    /* One kt_operator_kind, or several ORed together, whose trajectories are then set side by side.
     * Default KT_ADJACENCY. */
    unsigned operators;

    /* The start vector is all ones unless these, or `start`, change it. Weights are finite, and not
     * all 0. */
    const char *init_path;      /* a file with a node and its weight on each line; default NULL */
    double unlisted_weight;     /* of the nodes that the file does not list; default 1 */
    const char *const *perturb; /* names of nodes whose weight is multiplied by `factor` */
    size_t perturb_count;       /* default 0, for which `perturb` may be NULL */
    double factor;              /* default 5 */

    /* These are false by default. The last two have no effect on a run in memory. */
    bool no_cluster; /* stop after the trajectories and δ */
    bool centrality; /* add the column "centrality", the true eigenvector centrality */
    bool force;      /* replace a result, or an unfinished run, that is in the folder */
    bool resume; /* go on with an unfinished run of the same job; do nothing on a whole result */

    /* Both are NULL by default, for their own defaults. */
    const kt_read_options
        *read; /* for the graph's file; `init_path` follows its decimal, comment and encoding */
    const kt_cluster_options *cluster;

    /* Instead of `init_path`: a start weight for each node, in the graph's order. Default NULL. */
    const double *start;
    size_t start_count; /* must then equal the number of nodes */

    /* If the vector vanishes, go on with columns of zeros. KT_AUTO, the default, means no. */
    kt_choice pad;

    /* Run again on this many copies of the graph, each without a random share `drop` of the edges,
     * and add "stability" to the nodes' columns and the clusters' table. Default 0, for none.
     * KT_ERROR_ARGUMENT with `no_cluster`. */
    uint64_t stability;
    double drop; /* from 0 to below 1; default 0.01 */
    /* Test δ against this many random graphs with the same degrees, and add the columns "delta_z",
     * "delta_p" and "delta_q". Default 0, for none. */
    uint64_t null_graphs;

    /* Names of nodes whose edges, in and out, are left out of the job. The nodes stay, and a graph
     * that the caller passes is not changed. */
    const char *const *knockout;
    size_t knockout_count; /* default 0, for which `knockout` may be NULL */
} kt_run_options;

KT_API void kt_run_options_init(kt_run_options *options, size_t size);

/* The names of the presets, from "paper", which is the defaults. Static, and NULL past the last. */
KT_API const char *kt_preset_name(size_t index);
/* Sets the options that make up a preset in two structs that have just been initialised. Change any
 * of them afterwards, and point `run->cluster` to the second. docs/roles.md says what each preset
 * is for. False, with nothing changed, if there is none of that name. */
KT_API bool kt_preset(const char *name, kt_run_options *run, kt_cluster_options *cluster);

/* Runs the job on the graph in a file, as kt_graph_read reads it, and writes the folder
 * `result_path`, making its parents if need be. The trajectories go to the disk as they are made,
 * and the graph is freed before clustering, so this needs the least memory.
 *
 * KT_ERROR_INPUT for a graph or start weights that cannot be used, an unknown node in `perturb` or
 * `knockout`, a knockout that leaves no edge, or `log` on negative values. KT_ERROR_OUTPUT if the
 * folder cannot be written, is in use by another job, holds anything but a result or logs, or holds
 * a result or an unfinished run that neither `force` nor `resume` applies to. An earlier result
 * stays whole after any failure. After KT_ERROR_STOPPED, KT_ERROR_MEMORY or KT_ERROR_OUTPUT the
 * work so far is kept for `resume`. */
KT_API kt_status kt_run(kt_context *context, const char *graph_path, const char *result_path,
                        const kt_run_options *options);

/* The same on a graph that the caller has, and keeps. `read` is only recorded, for kt_report and
 * for resuming, so pass the options that the graph was read with. */
KT_API kt_status kt_run_graph(kt_context *context, kt_graph *graph, const char *result_path,
                              const kt_run_options *options);

/* The same again, to the same bits, without writing a file. The caller closes the result, which
 * holds the trajectories: 8 bytes for each node and step. If `read` is NULL, it records the options
 * that kt_graph_read was given. KT_ERROR_INPUT as for kt_run. */
KT_API kt_status kt_run_in_memory(kt_context *context, kt_graph *graph,
                                  const kt_run_options *options, kt_result **result);

#endif
