/* The screen: what a rise in each node, or set of nodes, does to all others. Each node takes the
 * mean of the nodes that point to it, with their signs:
 *
 *     M[j][i]   = A[i][j] / Σ_i |A[i][j]|
 *     effect    = Σ_{k=1..steps} damping^k M^k e      where e is 1 on the perturbed nodes
 *     influence = Σ_j |effect[j]|
 *
 * docs/screen.md says what that means, and how far it holds. */
#ifndef KT_SCREEN_H
#define KT_SCREEN_H

#include <kt/graph.h>

/* With the defaults, each node that has an edge out is perturbed on its own. */
typedef struct {
    size_t size;
    double damping; /* above 0 and at most 1; default 0.5 */
    uint64_t steps; /* 1 to 1000000; default 20 */
    bool upstream;  /* use Aᵀ for A, to ask what moves a node; default false */
    uint64_t top;   /* the effects kept of each perturbation, by size; default 100, and 0 for all */

    /* Any of the next three replaces the default. The nodes come first, and then the sets. */
    const char *const *nodes; /* names of nodes to perturb each on its own; a repeat counts once */
    size_t node_count;
    /* Sets whose nodes are perturbed together. Set i has the elements of `set_members` from
     * set_starts[i] up to set_starts[i + 1]; they are nodes of the graph, from 0. */
    const char *const *set_names; /* all different, each 1 to 65536 bytes of UTF-8 */
    const uint64_t *set_starts;
    const uint32_t *set_members;
    size_t set_count;
    /* Instead of those arrays: a file with a set's name and its nodes on each line. It is taken to
     * have the encoding that kt_graph_read was given. */
    const char *sets_path;
    bool ignore_unknown; /* only warn of nodes in that file that the graph lacks; default false */

    /* Also write a web page there, with figures and a search; see docs/reports.md. Default NULL. */
    const char *report_path;
} kt_screen_options;

KT_API void kt_screen_options_init(kt_screen_options *options, size_t size);

#define KT_SCREENED_SET UINT32_MAX

/* Unless said otherwise, each array has an element for each perturbation, in the order in which
 * they were asked for. Only kt makes one, so it can grow. */
typedef struct {
    uint64_t count;
    const char **names; /* of the node or the set */
    uint32_t *nodes;    /* the node, or KT_SCREENED_SET */
    uint32_t *sizes;    /* how many nodes are perturbed */
    uint64_t *degrees;  /* their edges out, or with `upstream` their edges in */
    double *influence;
    uint32_t *ranking; /* the perturbations by falling influence, and ties in their own order */
    /* Spearman's, of influence with degree; NaN if either is the same for all. */
    double rank_correlation;

    /* NULL unless kt_screen_arrays was asked for effects. Perturbation i has the elements of the
     * other two from starts[i] up to starts[i + 1]: by falling size, ties by node, and no zeros. */
    uint64_t *starts;
    uint32_t *affected; /* nodes of the graph */
    double *effects;
} kt_screen_table;

/* Writes the ranked table `node influence degree` to `path` or, for NULL, to standard output; with
 * sets it also has `size`. Unless `effects_path` is NULL, the table `perturbed node effect` goes
 * there as it is made. Unless `table` is NULL, it gets the arrays, for the caller to free.
 *
 * KT_ERROR_INPUT for an unknown node, or sets that cannot be used. KT_ERROR_OUTPUT if a table
 * cannot be written. */
KT_API kt_status kt_screen(kt_context *context, kt_graph *graph, const kt_screen_options *options,
                           const char *path, const char *effects_path, kt_screen_table **table);

/* The same, to the same bits, without writing a table. Effects take 12 bytes each. The caller frees
 * the table, which outlives the graph. */
KT_API kt_status kt_screen_arrays(kt_context *context, kt_graph *graph,
                                  const kt_screen_options *options, bool with_effects,
                                  kt_screen_table **table);
/* Frees the struct and its arrays. Takes NULL too. */
KT_API void kt_screen_table_free(kt_screen_table *table);

#endif
